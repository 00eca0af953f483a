import { type Condition, type Expression, type Slot, type Statement } from './plan.ts';

type Node = Expression | Condition | Statement;

function children(node: Node): readonly Node[] {
  if ('parts' in node) return node.parts;
  if ('operand' in node) return [node.operand];
  if ('right' in node) return [node.left, node.right];
  if ('left' in node) return [node.left];
  if (node.op === 'if') return [node.condition, ...node.then, ...node.otherwise];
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

/** The slot whose value a subfield is cut from in the end; any other slot is its own. */
export function rootOf(slot: Slot): Exclude<Slot, { source: 'subfield' }> {
  return slot.source === 'subfield' ? rootOf(slot.of) : slot;
}

/** The slots whose values a node needs. */
export function slotsRead(node: Node): Slot[] {
  return descendants(node).flatMap((each) => (each.op === 'field' ? [rootOf(each.slot)] : []));
}
