/** A test of names from what a user typed: a part of the name, a pattern with `*` and `?`, or `/a regular expression/`. Case is ignored. */
export function nameMatcher(query: string): (name: string) => boolean {
  const [, expression] = /^\/(.+)\/$/.exec(query) ?? [];
  if (expression !== undefined) {
    try {
      const pattern = new RegExp(expression, 'i');
      return (name) => pattern.test(name);
    } catch {
      return () => false;
    }
  }
  const plain = query.replace(/[.+^${}()|[\]\\]/g, '\\$&');
  const pattern = new RegExp(
    /[*?]/.test(query) ? `(^|\\.)${plain.replace(/\*+/g, '.*').replaceAll('?', '.')}$` : plain,
    'i',
  );
  return (name) => pattern.test(name);
}

/** The places of the first items that match, those with the shortest names first. */
export function matchesIn<Item>(
  items: readonly Item[],
  nameOf: (item: Item) => string,
  query: string,
  most: number,
): number[] {
  const matches = nameMatcher(query);
  const found: number[] = [];
  for (let k = 0; k < items.length; k++) {
    const name = nameOf(items[k]);
    if ((found.length < 20 * most || name.length === query.length) && matches(name)) found.push(k);
  }
  return found.sort((a, b) => nameOf(items[a]).length - nameOf(items[b]).length).slice(0, most);
}
