// A JSON text that has been checked once, and whose values are then fetched by their offsets. No tree of the whole is built.
import { limits } from '../../core/limits.ts'
import { quote } from '../../core/words.ts'
import { LONGEST_CELL, QUOTE } from '../delimited/cursor.ts'
import { BYTES_PER_SLICE } from '../read-job.ts'
import type { ReadJob } from '../read-job.ts'
import { lineAt } from '../text/lines.ts'
import { Malformed } from '../text/read-text.ts'
import { tooDeep } from '../values/field.ts'
import { GATHERING } from '../values/type-values.ts'
import {
  CLOSE_LIST,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  END,
  OPEN_LIST,
  OPEN_OBJECT,
  Tokens,
  WORD,
} from './tokens.ts'

/** Stands for the list of the values at the top: one in JSON, many in JSON Lines. */
export const TOP = -1
/** The share of the progress that checking takes. */
const CHECKING = 0.3
/** The ends of lists and objects longer than this are remembered, so that stepping over any value is quick. */
const LONG = 2 ** 14

/** A list's item, whose key is '', or an object's member. */
export interface Child {
  readonly key: string
  readonly offset: number
}

const isOpening = (token: number) => token === OPEN_LIST || token === OPEN_OBJECT
const isClosing = (token: number) => token === CLOSE_LIST || token === CLOSE_OBJECT

/** Returns the ends of the long lists and objects. A comma before a closing bracket is let pass. */
async function check(bytes: Uint8Array, job: ReadJob): Promise<Map<number, number>> {
  const tokens = new Tokens(bytes)
  const ends = new Map<number, number>()
  const open: number[] = []
  let wanted: 'a value' | 'a key' | 'a colon' | 'a comma' = 'a value'
  let mayClose = false
  let pause = BYTES_PER_SLICE
  for (let token = tokens.next(); token !== END; token = tokens.next()) {
    const inside = open.length > 0 ? bytes[open[open.length - 1]] : END
    if (mayClose && token === (inside === OPEN_LIST ? CLOSE_LIST : CLOSE_OBJECT) && inside !== END) {
      const start = open.pop()!
      if (tokens.end - start > LONG) ends.set(start, tokens.end)
      wanted = 'a comma'
    } else if (wanted === 'a comma' && token === COMMA) wanted = inside === OPEN_OBJECT ? 'a key' : 'a value'
    else if (wanted === 'a key' && token === QUOTE) [wanted, mayClose] = ['a colon', false]
    else if (wanted === 'a colon' && token === COLON) wanted = 'a value'
    else {
      const isValue = isOpening(token) || token === QUOTE || token === WORD
      if (!isValue || (wanted !== 'a value' && inside !== END)) {
        throw new Malformed(
          tokens.start,
          `is not valid JSON: it has ${quote(tokens.source)} in place of ${wanted}`,
        )
      }
      if (isOpening(token) && open.push(tokens.start) > limits.jsonDepth) {
        throw tooDeep(job, ` on line ${await lineAt(bytes, tokens.start, job)}`)
      }
      if (isOpening(token)) wanted = token === OPEN_OBJECT ? 'a key' : 'a value'
      else wanted = 'a comma'
      mayClose = true
    }
    if (tokens.end < pause) continue
    pause = tokens.end + BYTES_PER_SLICE
    job.progress((CHECKING * tokens.end) / bytes.length)
    await job.pacer.checkpoint()
  }
  if (open.length > 0) throw new Malformed(bytes.length - 1, 'seems to be cut off: the JSON ends unfinished')
  return ends
}

export class JsonDocument {
  readonly #bytes: Uint8Array
  readonly #ends: Map<number, number>
  readonly #job: ReadJob

  private constructor(bytes: Uint8Array, ends: Map<number, number>, job: ReadJob) {
    this.#bytes = bytes
    this.#ends = ends
    this.#job = job
  }

  static async open(bytes: Uint8Array, job: ReadJob): Promise<JsonDocument> {
    return new JsonDocument(bytes, await check(bytes, job), job)
  }

  kind(offset: number | undefined): 'list' | 'object' | 'plain' {
    const first = offset === undefined ? END : this.#bytes[offset]
    if (first === OPEN_LIST) return 'list'
    return first === OPEN_OBJECT ? 'object' : 'plain'
  }

  size(offset: number): number {
    return this.#endOf(offset) - offset
  }

  *children(offset: number): Generator<Child> {
    const tokens = new Tokens(this.#bytes, offset + 1)
    const hasKeys = this.kind(offset) === 'object'
    for (let token = tokens.next(); token !== END && !isClosing(token); token = tokens.next()) {
      if (token === COMMA) continue
      const key = hasKeys ? this.#key(tokens) : ''
      yield { key, offset: tokens.start }
      if (this.kind(tokens.start) !== 'plain') tokens.end = this.#endOf(tokens.start)
    }
  }

  firstChildren(offset: number, count: number): Child[] {
    const found: Child[] = []
    for (const child of this.children(offset)) if (found.push(child) === count) break
    return found
  }

  /** Visits every child, with checkpoints and progress. Returns their number. */
  async each(offset: number, visit: (child: Child, index: number) => void): Promise<number> {
    let [count, pause] = [0, offset]
    for (const child of this.children(offset)) {
      visit(child, count++)
      if (child.offset < pause) continue
      pause = child.offset + BYTES_PER_SLICE / 8
      this.#job.progress(CHECKING + ((GATHERING - CHECKING) * child.offset) / this.#bytes.length)
      await this.#job.pacer.checkpoint()
    }
    return count
  }

  /** Objects come as Maps. */
  value(offset: number): unknown {
    if ((this.#ends.get(offset) ?? 0) - offset > LONGEST_CELL)
      throw new Malformed(offset, 'has a row or value of more than 16 MB')
    const tokens = new Tokens(this.#bytes, offset)
    return this.#read(tokens, tokens.next())
  }

  #read(tokens: Tokens, first: number): unknown {
    if (first === QUOTE) return tokens.string()
    if (first === WORD) {
      const value = tokens.word()
      if (value !== undefined) return value
      throw new Malformed(
        tokens.start,
        `is not valid JSON: it has ${quote(tokens.source)} in place of a value`,
      )
    }
    const whole = first === OPEN_LIST ? ([] as unknown[]) : new Map<string, unknown>()
    for (let token = tokens.next(); !isClosing(token); token = tokens.next()) {
      if (token === COMMA) continue
      if (Array.isArray(whole)) whole.push(this.#read(tokens, token))
      else {
        const key = tokens.string()
        tokens.next()
        whole.set(key, this.#read(tokens, tokens.next()))
      }
    }
    return whole
  }

  /** Steps from a key on to its value. */
  #key(tokens: Tokens): string {
    const key = tokens.string()
    tokens.next()
    tokens.next()
    return key
  }

  #endOf(offset: number): number {
    const known = this.#ends.get(offset)
    if (known) return known
    const tokens = new Tokens(this.#bytes, offset)
    let depth = 0
    do {
      const token = tokens.next()
      depth += Number(isOpening(token)) - Number(isClosing(token))
    } while (depth > 0)
    return tokens.end
  }
}
