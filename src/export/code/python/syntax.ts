// Python's literals and calls.
import { isRecord } from '../../../core/json.ts'
import type { Json, JsonObject } from '../../../core/json.ts'
import { flat, laidOut, prefixed } from '../layout.ts'
import type { Code } from '../layout.ts'

export type Keywords = Readonly<Record<string, Code | undefined>>

/** JSON's escapes are all Python's too. */
export const text = (value: string) => JSON.stringify(value)

export const list = (items: readonly Code[]): Code => ({ open: '[', items, close: ']' })

export function tuple(...items: readonly Code[]): Code {
  return items.length === 1 ? `(${flat(items[0])},)` : { open: '(', items, close: ')' }
}

export function dict(entries: readonly (readonly [string, Code])[]): Code {
  return { open: '{', items: entries.map(([key, code]) => prefixed(`${text(key)}: `, code)), close: '}' }
}

export function literal(value: Json): Code {
  if (Array.isArray(value)) return list(value.map(literal))
  if (isRecord(value))
    return dict(Object.entries(value as JsonObject).map(([key, item]) => [key, literal(item)]))
  if (value === null) return 'None'
  if (typeof value === 'boolean') return value ? 'True' : 'False'
  return JSON.stringify(value)
}

export function call(name: string, given: readonly Code[] = [], keywords: Keywords = {}): Code {
  const named = Object.entries(keywords).flatMap(([key, code]) =>
    code === undefined ? [] : [prefixed(`${key}=`, code)],
  )
  return { open: `${name}(`, items: [...given, ...named], close: ')' }
}

export const statement = (code: Code, indent = '') => indent + laidOut(code, '    ', indent)

export const assignment = (name: string, code: Code) => statement(prefixed(`${name} = `, code))

export const columnOf = (table: string, name: string) => `${table}[${text(name)}]`
