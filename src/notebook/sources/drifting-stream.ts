// Rows in time order whose rule changes: the target follows a direction in the plane of x1 and x2, and that turns.
import type { Pacer } from '../../core/pacer.ts'
import { cosOfTurns, sinOfTurns } from '../../core/portable-trig.ts'
import { Random } from '../../core/random.ts'
import { inSlices } from '../../core/slices.ts'
import { categoryFromCodes, numberColumn } from '../../table/column.ts'
import { Table } from '../../table/table.ts'

// Far enough to turn most answers round, and without coming back to a rule soon.
const TURNS_PER_CHANGE = 0.42
const FIRST_TURNS = 0.04
// The share of a period, around each change, in which a gradual drift mixes the two rules.
const OVERLAP = 0.5

export interface StreamSettings {
  readonly drift: 'sudden' | 'gradual' | 'steady'
  readonly changes: number
  readonly rows: number
  readonly noise: number
  readonly predict: 'classes' | 'amount'
}

/** How many changes have been made to the rule of a row that is this share of the way along. */
function changesAt(share: number, { drift, changes }: StreamSettings, random: Random): number {
  if (drift === 'steady') return share * changes
  const blur = drift === 'gradual' ? OVERLAP * (random.uniform() - 0.5) : 0
  return Math.min(Math.max(Math.floor(share * (changes + 1) + blur), 0), changes)
}

export async function driftingStream(settings: StreamSettings, seed: number, pacer: Pacer): Promise<Table> {
  const { rows, noise } = settings
  const random = new Random(seed)
  const [time, x1, x2, y] = Array.from({ length: 4 }, () => new Float64Array(rows))
  await inSlices(pacer, rows, (from, to) => {
    for (let row = from; row < to; row++) {
      const turns = FIRST_TURNS + TURNS_PER_CHANGE * changesAt(row / rows, settings, random)
      time[row] = row + 1
      x1[row] = 2 * random.uniform() - 1
      x2[row] = 2 * random.uniform() - 1
      y[row] = x1[row] * sinOfTurns(turns) + x2[row] * cosOfTurns(turns) + noise * random.normal()
    }
  })
  const target =
    settings.predict === 'amount'
      ? numberColumn('y', y, 'target')
      : categoryFromCodes('y', new Int32Array(y.map((amount) => Number(amount > 0))), ['A', 'B'], 'target')
  return new Table([
    numberColumn('time', time, 'meta'),
    numberColumn('x1', x1),
    numberColumn('x2', x2),
    target,
  ])
}
