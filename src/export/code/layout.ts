// Lays out nested calls and lists as a formatter would: on one line if they fit, and otherwise an item to a line.

const WIDTH = 100

export interface Group {
  readonly open: string
  readonly items: readonly Code[]
  readonly close: string
}

export type Code = string | Group

export function prefixed(prefix: string, code: Code): Code {
  return typeof code === 'string' ? prefix + code : { ...code, open: prefix + code.open }
}

export function flat(code: Code): string {
  if (typeof code === 'string') return code
  return code.items.length > 0
    ? code.open + code.items.map(flat).join(', ') + code.close
    : code.open.trimEnd() + code.close.trimStart()
}

export function laidOut(code: Code, step: string, indent = ''): string {
  const line = flat(code)
  if (typeof code === 'string' || indent.length + line.length < WIDTH) return line
  const inner = indent + step
  // Short plain items, such as column names, share lines.
  const shares =
    code.items.length > 6 && code.items.every((item) => typeof item === 'string' && !/[=:]/.test(item))
  const lines: string[] = []
  for (const item of code.items) {
    const text = `${laidOut(item, step, inner)},`
    if (shares && lines.length > 0 && lines[lines.length - 1].length + text.length < WIDTH)
      lines[lines.length - 1] += ` ${text}`
    else lines.push(inner + text)
  }
  return [code.open.trimEnd(), ...lines, indent + code.close.trimStart()].join('\n')
}
