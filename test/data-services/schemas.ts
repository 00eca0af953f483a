import { expect } from 'vitest';
import * as z from 'zod';

/** Expects a value to be what one of an OpenAPI document's schemas says. */
export function expectFitting(document, name, value) {
  const $defs = JSON.parse(JSON.stringify(document.components.schemas).replaceAll('#/components/schemas/', '#/$defs/'));
  expect(
    z
      .fromJSONSchema({ ...$defs[name], $defs })
      .safeParse(value)
      .error?.issues.slice(0, 3),
  ).toBeUndefined();
}

/** The status, the first code and the outcome of a refusal. */
export async function refusalOf(responding) {
  const response = await responding;
  const { diagnostics, outcome } = await response.json();
  return [response.status, diagnostics?.find(({ severity }) => severity === 'error').code, outcome]
    .filter(Boolean)
    .join(' ');
}
