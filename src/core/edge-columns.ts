/** The columns whose names say that a table lists the edges of a graph. */
export function edgeColumnsIn(
  names: readonly string[],
): Partial<Record<'source' | 'target' | 'weight', string>> {
  const like = (pattern: RegExp) => names.find((name) => pattern.test(name))
  return {
    source: like(/^(source|src|from|origin)([ _]?(id|node))?$/i),
    target: like(/^(target|dst|to|dest|destination)([ _]?(id|node))?$/i),
    weight: like(/^(weight|length|distance|cost)$/i),
  }
}
