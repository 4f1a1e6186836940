import { parseArgs } from 'node:util'
import type { ParseArgsConfig } from 'node:util'
import { CoppiceError } from '../core/errors.ts'
import { quote } from '../core/words.ts'

type Flags = NonNullable<ParseArgsConfig['options']>
export type FlagValues<Options extends Flags> = ReturnType<typeof parseArgs<{ options: Options }>>['values']

export function parseCommand<Options extends Flags>(
  args: string[],
  options: Options,
  usage: string,
): { flags: FlagValues<Options>; paths: string[] } {
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true })
    return { flags: values, paths: positionals }
  } catch (cause) {
    const [reason] = (cause as Error).message.split(/\.\s|\n/)
    throw new CoppiceError('invalid-input', `${reason}. ${usage}`, { cause })
  }
}

export function wholeNumber(flag: string, text: string, least: number, most: number): number {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text)
  throw new CoppiceError(
    'invalid-parameter',
    `${flag} must be a whole number from ${least} to ${most}; got ${quote(text)}.`,
  )
}
