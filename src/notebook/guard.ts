// A notebook from someone else does not contact another site, or start very heavy work, until its reader agrees.
import type { JsonObject } from '../core/json.ts'
import type { Declaration } from '../ml/algorithm.ts'
import { estimatedWidth } from '../ml/prepare/width.ts'
import type { ColumnChoices } from '../ml/prepare/width.ts'
import type { Table } from '../table/table.ts'
import type { Run } from './run.ts'

const HEAVY_SECONDS = 30
/** Estimates are rough, so a notebook that has worked this long untouched is held as well. */
export const PATIENCE_SECONDS = 60
const LONGEST_ADDRESS = 200

/** What came with the notebook, and has not been agreed to. What the reader adds is never held. */
export interface Guard {
  readonly addresses: readonly string[]
  /** Held if their work is heavy. */
  readonly cells: readonly string[]
  /** Whether nobody has touched the notebook yet. */
  readonly isTimed: boolean
}

/** Why a cell waits for a click, and what the button says. */
export interface Hold {
  readonly message: string
  readonly action: string
}

export const overtime: Hold = {
  message: 'This notebook came from elsewhere, and was held after a minute of work.',
  action: 'Go on',
}

/** A list, such as the sizes of layers, counts as its sum. */
function factorOf(value: unknown): number {
  const numbers = [value].flat().filter((item) => typeof item === 'number')
  return Math.max(
    numbers.reduce((sum, item) => sum + item, 0),
    1,
  )
}

/** For one fit. A method that declares no effort takes no time. */
export function secondsFor(
  declaration: Partial<Declaration>,
  params: JsonObject,
  table: Table,
  choices: ColumnChoices = {},
): number {
  const { effort } = declaration
  if (!effort) return 0
  const features = estimatedWidth(table, declaration, choices)
  const once = table.rowCount ** (effort.rowPower ?? 1) * (effort.perRow + features * effort.perCell)
  return effort.times.reduce((product, name) => product * factorOf(params[name]), once) / 1e9
}

function estimatedSeconds({ plan: { cell, step, params }, inputs }: Run): number {
  const { model } = step.declaration
  if (model?.effort) return secondsFor(model, params, inputs.table(), cell)
  try {
    return step.seconds?.(inputs, params, cell) ?? 0
  } catch {
    // The step meets the same fault at once, and reports it.
    return 0
  }
}

/** Call when the run's inputs are ready. */
export function holdFor(run: Run, { addresses, cells }: Guard): Hold | undefined {
  const address = addresses.find((unagreed) => unagreed === run.plan.params.url && unagreed.trim() !== '')
  if (address !== undefined) {
    // The parsed form shows the real host, however the address disguises it.
    const url = URL.canParse(address) ? new URL(address) : undefined
    return {
      message: `This notebook wants to load ${(url?.href ?? address).slice(0, LONGEST_ADDRESS)}, which tells that site that you opened it.`,
      action: url?.host ? `Load from ${url.host}` : 'Load it',
    }
  }
  const seconds = cells.includes(run.plan.cell.id) ? estimatedSeconds(run) : 0
  if (seconds <= HEAVY_SECONDS) return undefined
  const span = seconds < 120 ? 'a minute or so' : 'many minutes'
  return { message: `This is heavy work, which could take ${span}.`, action: 'Run it' }
}
