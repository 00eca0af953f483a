import { type KyselyPlugin, OperationNodeTransformer, type PrimitiveValueListNode, type ValueNode } from 'kysely';
import { refused } from '../rights/refused.ts';

/** PostgreSQL refuses a NUL, and both engines would turn half a surrogate pair into another character. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

function check(value: unknown): void {
  if (typeof value === 'string' && UNSTORABLE.test(value))
    throw refused('malformed', 'bad-value', 'A text holds a NUL or a broken character, which cannot be stored.');
}

class Checker extends OperationNodeTransformer {
  protected override transformValue(node: ValueNode): ValueNode {
    check(node.value);
    return node;
  }

  protected override transformPrimitiveValueList(node: PrimitiveValueListNode): PrimitiveValueListNode {
    node.values.forEach(check);
    return node;
  }
}

/** Refuses on both engines a text that either would refuse or change. */
export const storableText: KyselyPlugin = {
  transformQuery: ({ node }) => new Checker().transformNode(node),
  transformResult: ({ result }) => Promise.resolve(result),
};

/** For a log, which must take any text. */
export function storable(text: string): string {
  return text.replace(new RegExp(UNSTORABLE, 'gu'), '\ufffd');
}
