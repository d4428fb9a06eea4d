/** Checks JSON text against these limits without parsing it, so a huge file costs no memory. */
export function staysWithin(
  json: string,
  most: Readonly<Record<'values' | 'groups' | 'depth', number>>,
): boolean {
  let [values, groups, depth] = [0, 0, 0];
  let isInText = false;
  for (let at = 0; at < json.length; at++) {
    const mark = json[at];
    if (mark === '"') isInText = !isInText;
    else if (isInText) at += mark === '\\' ? 1 : 0;
    else if (mark === '}' || mark === ']') depth--;
    else if ((mark === ',' || mark === ':') && ++values > most.values) return false;
    else if ((mark === '{' || mark === '[') && (++groups > most.groups || ++depth > most.depth)) {
      return false;
    }
  }
  return true;
}

export function valuesIn(data: unknown): number {
  if (typeof data !== 'object' || data === null) return 1;
  return Object.values(data).reduce((sum: number, one) => sum + valuesIn(one), 1);
}
