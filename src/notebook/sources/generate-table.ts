import type { Pacer } from '../../core/pacer.ts'
import { Random } from '../../core/random.ts'
import { categoryFromCodes, numberColumn } from '../../table/column.ts'
import { Table } from '../../table/table.ts'
import { shapes } from './shapes.ts'
import type { ShapeSettings } from './shapes.ts'

const ROWS_PER_CHECKPOINT = 4096

/** Features `x1`, `x2`, … and the target `y`, in shuffled rows. Classes are called A, B, … */
export async function generateTable(
  settings: ShapeSettings & { readonly shape: keyof typeof shapes; readonly holdsClasses: boolean },
  seed: number,
  pacer: Pacer,
): Promise<Table> {
  const random = new Random(seed)
  const makeRow = shapes[settings.shape](settings, random)
  const places = random.permutation(settings.rows)
  const columns: Float64Array[] = []
  for (let row = 0; row < settings.rows; row++) {
    makeRow(row).forEach(
      (value, at) => ((columns[at] ??= new Float64Array(settings.rows))[places[row]] = value),
    )
    if (row % ROWS_PER_CHECKPOINT === 0) await pacer.checkpoint()
  }
  const target = columns.pop()!
  const features = columns.map((values, at) => numberColumn(`x${at + 1}`, values))
  if (!settings.holdsClasses) return new Table([...features, numberColumn('y', target, 'target')])
  const codes = new Int32Array(target)
  const length = codes.reduce((most, code) => Math.max(most, code)) + 1
  const levels = Array.from({ length }, (_, code) => String.fromCharCode(65 + code))
  return new Table([...features, categoryFromCodes('y', codes, levels, 'target')])
}
