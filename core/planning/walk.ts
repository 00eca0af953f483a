import { type Condition, type Expression, type PlannedFile, type Slot, type Statement } from './plan.ts';
import { field } from './types.ts';

export type Node = Expression | Condition | Statement;

function children(node: Node): readonly Node[] {
  if ('parts' in node) return node.parts;
  if ('operand' in node) return [node.operand];
  if ('right' in node) return [node.left, node.right];
  if ('left' in node) return [node.left];
  if (node.op === 'if') return [node.condition, ...node.then, ...node.otherwise];
  if (node.op === 'lookup') return [field(node.join.from)];
  if ('condition' in node) return [node.condition];
  return node.op === 'assign' ? [node.value] : [];
}

/** A node and everything in it, the innermost first. The subject that several tests share comes once. */
export function descendants(root: Node): Node[] {
  const found = new Set<Node>();
  const visit = (node: Node): void => {
    if (found.has(node)) return;
    children(node).forEach(visit);
    found.add(node);
  };
  visit(root);
  return [...found];
}

/** The slot that holds the values which a subfield is cut from, or an occurrence picked from; any other is its own. */
export function rootOf(slot: Slot): Exclude<Slot, { source: 'subfield' | 'pick' }> {
  return slot.source === 'subfield' || slot.source === 'pick' ? rootOf(slot.of) : slot;
}

/** The file that a slot's values come from in the end. */
export function fileOf(slot: Slot): PlannedFile | undefined {
  return slot.source === 'file' ? slot.file : 'of' in slot ? fileOf(slot.of) : undefined;
}

/** The slots whose values a node needs. */
export function slotsRead(node: Node): Slot[] {
  return descendants(node).flatMap((each) => (each.op === 'field' ? [rootOf(each.slot)] : []));
}
