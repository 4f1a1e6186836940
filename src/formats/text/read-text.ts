import type { FormatReader } from '../read-job.ts'
import { lineAt } from './lines.ts'
import { toUtf8 } from './to-utf8.ts'

/** A place where the text is no table. The file's name and the line are added to the message. */
export class Malformed extends Error {
  readonly offset: number
  readonly advice: string

  constructor(offset: number, predicate: string, advice = '') {
    super(predicate)
    this.advice = advice
    this.offset = offset
  }
}

/** Makes a reader of UTF-8 into one of any encoding. */
export function textReader(readUtf8: FormatReader): FormatReader {
  return async (source, job) => {
    const { bytes, encoding } = await toUtf8(source, job)
    try {
      const reading = await readUtf8(bytes, job)
      return { ...reading, choices: { encoding, ...reading.choices } }
    } catch (thrown) {
      if (!(thrown instanceof Malformed)) throw thrown
      const advice = thrown.advice && ` ${thrown.advice}`
      throw job.unreadable(`${thrown.message} on line ${await lineAt(bytes, thrown.offset, job)}.${advice}`)
    }
  }
}
