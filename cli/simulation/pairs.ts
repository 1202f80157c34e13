import { InputError } from '../../formats/errors.ts';

/** Reads `a=1,b=2`. `refusal` words the error for an item that is no pair, or has another key. */
export function readPairs(
  list: string,
  keys: readonly string[],
  refusal: (item: string) => string,
): Map<string, string> {
  const given = new Map<string, string>();
  for (const item of list === '' ? [] : list.split(',')) {
    const [, key, value] = /^\s*(\w+)\s*=\s*(\S.*?)\s*$/.exec(item) ?? [];
    if (!keys.includes(key)) throw new InputError(refusal(item));
    if (given.has(key)) throw new InputError(`${key} is given twice`);
    given.set(key, value);
  }
  return given;
}

/** The same, over the `usual` pairs. `hint` says how to write it. */
export function namedValues(
  usual: string,
  list: string,
  keys: readonly string[],
  hint: string,
): Record<string, string> {
  return Object.fromEntries(
    [usual, list].flatMap((each) => [...readPairs(each, keys, () => hint)]),
  );
}
