import { CoppiceError } from '../../core/errors.ts'
import { Pacer } from '../../core/pacer.ts'
import { param } from '../../core/params.ts'
import { Random, sequence } from '../../core/random.ts'
import type { Warning } from '../../core/warnings.ts'
import { formatCount, listWords, plural, quote } from '../../core/words.ts'
import { countLabels, holdsClasses, labelsOf } from '../../table/labels.ts'
import type { Labelled } from '../../table/labels.ts'
import { splitRowsInSlices } from '../../table/split-rows.ts'
import { takeTable } from '../../table/take.ts'
import { defineStep, tablePort } from '../step.ts'
import { targetOf } from './table-result.ts'

const RARE_CLASS_ROWS = 5

function rareClassWarnings(classes: Labelled): Warning[] {
  const counts = countLabels(classes)
  const rare = classes.labels.filter((_, code) => counts[code] > 0 && counts[code] < RARE_CLASS_ROWS)
  if (rare.length === 0) return []
  const names = listWords(rare.map(quote), 'and', 4)
  const message = `There are fewer than ${RARE_CLASS_ROWS} rows of ${names}: too few to both learn from and test on.`
  return [{ code: 'rare-class', message }]
}

export const splitStep = defineStep(
  {
    op: 'Split',
    title: 'Split',
    summary: 'Sets some rows aside, so that a model can be tested on rows it has not seen.',
    group: 'Shape',
    inputs: [tablePort],
    outputs: [
      { name: 'train', kind: 'table' },
      { name: 'test', kind: 'table' },
    ],
    picture: 'split',
    params: {
      testSize: param.real({
        label: 'Share to test on',
        help: 'The share of the rows that is set aside.',
        default: 0.25,
        min: 0,
        max: 1,
        exclusive: 'both',
        slider: [0.05, 0.95],
      }),
      stratify: param.boolean({
        label: 'Keep class shares',
        help: "Where the table's target holds classes, gives both parts the same mix of them.",
        default: true,
      }),
      shuffle: param.boolean({
        label: 'Pick at random',
        help: 'Turn this off to test on the last rows, as for data in time order.',
        default: true,
      }),
    },
  },
  async ({ params, inputs, seed, signal }) => {
    const pacer = new Pacer(signal)
    const table = inputs.table()
    const { rowCount } = table
    const testCount = Math.ceil(params.testSize * rowCount)
    if (testCount >= rowCount) {
      throw new CoppiceError(
        'invalid-data',
        `Testing on ${params.testSize} of ${plural(rowCount, 'row')} leaves none to train on.`,
      )
    }
    const target = targetOf(table)
    const column = target === undefined ? undefined : table.column(target)
    const classes = column && holdsClasses(column) ? labelsOf(column) : undefined
    const strata = params.stratify && params.shuffle ? classes?.codes : undefined
    const inOrder = sequence(rowCount)
    const { kept, held } = params.shuffle
      ? await splitRowsInSlices(pacer, rowCount, testCount, new Random(seed), strata)
      : { kept: inOrder.subarray(0, -testCount), held: inOrder.subarray(-testCount) }
    return {
      outputs: { train: await takeTable(table, kept, pacer), test: await takeTable(table, held, pacer) },
      summary: { trainRows: kept.length, testRows: held.length, stratified: strata !== undefined },
      headline: `${plural(kept.length, 'row')} to train on, ${formatCount(held.length)} to test on`,
      warnings: classes ? rareClassWarnings(classes) : [],
    }
  },
)
