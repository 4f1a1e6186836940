// The worker's side of exploring: the one selection of a notebook, and questions about a picture's rows.
import type { JsonObject } from '../../core/json.ts'
import { Pacer } from '../../core/pacer.ts'
import { valueAt } from '../../table/column.ts'
import { checksumOf, countOf, fromSource, toSource, writeRows } from '../../table/row-sets.ts'
import type { RowMask } from '../../table/row-sets.ts'
import { spacedRows } from '../../table/spaced-rows.ts'
import type { Table } from '../../table/table.ts'
import type { Contrast } from '../pictures/contrasts.ts'
import { picturedTable } from '../pictures/draw.ts'
import type { Cloud } from '../pictures/shapes.ts'
import type { Run } from '../run.ts'
import type { Neighbours } from './row-neighbours.ts'

const ROWS_TO_SEE_VARIETY = 50

export class Explorer {
  readonly #runOf: (cellId: string) => Run | undefined
  #selection: { readonly source: object; readonly rows: RowMask } | undefined
  readonly #masks = new WeakMap<object, WeakMap<Table, RowMask | undefined>>()
  #profiling = new AbortController()

  constructor(runOf: (cellId: string) => Run | undefined) {
    this.#runOf = runOf
  }

  /** `mask` is over the rows of the cell's picture. With `adds`, rows of the same data stay selected. */
  async select(cellId: string, mask: RowMask, adds = false): Promise<void> {
    const table = await this.#tableOf(cellId)
    const before = this.#selection
    this.#selection = undefined
    if (table?.rowCount !== mask.length) return
    const { source } = table.lineage
    const chosen = toSource(table, mask)
    const kept = adds && before?.source === source ? before.rows : new Uint8Array()
    const [longer, shorter] = kept.length > chosen.length ? [kept, chosen] : [chosen, kept]
    const rows = longer.slice()
    shorter.forEach((isIn, row) => (rows[row] |= isIn))
    this.#selection = { source, rows }
  }

  /** Nothing, if none of its rows is selected. */
  selectedIn(table: Table): RowMask | undefined {
    const selection = this.#selection
    if (selection?.source !== table.lineage.source) return undefined
    const masks = this.#masks.get(selection) ?? new WeakMap()
    this.#masks.set(selection, masks)
    if (!masks.has(table)) {
      const mask = fromSource(table, selection.rows)
      masks.set(table, mask.includes(1) ? mask : undefined)
    }
    return masks.get(table)
  }

  async selected(cellId: string): Promise<RowMask | undefined> {
    return (await this.#selectedAt(cellId))?.mask
  }

  async count(cellId: string): Promise<{ selected: number; rows: number } | undefined> {
    const { table, mask } = (await this.#selectedAt(cellId)) ?? {}
    return table && mask && { selected: countOf(mask), rows: table.rowCount }
  }

  /** What sets the selected rows apart. Asking again abandons the last answer. */
  async profile(cellId: string): Promise<Contrast | undefined> {
    this.#profiling.abort()
    const { signal } = (this.#profiling = new AbortController())
    const found = await this.#selectedAt(cellId)
    if (!found) return undefined
    const { contrastsOf } = await import('../pictures/contrasts.ts')
    const codes = new Int32Array(found.mask).map((isIn) => isIn - 1)
    try {
      return (await contrastsOf(found.table, { labels: [''], codes }, new Pacer(signal), { most: 6 }))[0]
    } catch (error) {
      if (signal.aborted) return undefined
      throw error
    }
  }

  /** The parameters of a `SelectedRows` step that keeps the selected rows of a cell. */
  async stepParams(cellId: string): Promise<JsonObject | undefined> {
    const found = await this.#selectedAt(cellId)
    if (!found) return undefined
    const { table, mask } = found
    const rows = toSource(table, mask)
    const some = [...spacedRows(table.rowCount, ROWS_TO_SEE_VARIETY)]
    const [witness] = table.data
      .filter(({ madeBy, name }) => !madeBy && name !== 'cluster')
      .map((column) => ({ column, variety: new Set(some.map((row) => valueAt(column, row))).size }))
      .sort((a, b) => b.variety - a.variety)
    const check = witness && {
      checkColumn: witness.column.name,
      checksum: checksumOf(table, witness.column, rows)!,
    }
    return { rows: writeRows(rows), ...check }
  }

  async selectedCsv(cellId: string): Promise<Blob | undefined> {
    const found = await this.#selectedAt(cellId)
    if (!found) return undefined
    const made = this.#runOf(cellId)?.result?.outputs.table as Table | undefined
    // A model's own table has its clusters or coordinates too.
    const table = made?.lineage === found.table.lineage ? made : found.table
    return (await import('./csv.ts')).rowsCsv(table, found.mask)
  }

  async pointsCsv(cellId: string, cloud: Cloud, marksSelected: boolean): Promise<Blob | undefined> {
    const table = await this.#tableOf(cellId)
    if (table?.rowCount !== cloud.x.length) return undefined
    return (await import('./csv.ts')).pointsCsv(
      table,
      cloud,
      marksSelected ? this.selectedIn(table) : undefined,
    )
  }

  async neighbours(cellId: string, row: number): Promise<Neighbours | undefined> {
    const [run, table] = [this.#runOf(cellId), await this.#tableOf(cellId)]
    if (!run || !table || row >= table.rowCount) return undefined
    return (await import('./row-neighbours.ts')).neighboursOf(run, table, row)
  }

  async #tableOf(cellId: string): Promise<Table | undefined> {
    const run = this.#runOf(cellId)
    return run && (run.result || run.timeline.version > 0) ? picturedTable(run) : undefined
  }

  async #selectedAt(cellId: string): Promise<{ table: Table; mask: RowMask } | undefined> {
    const table = await this.#tableOf(cellId)
    const mask = table && this.selectedIn(table)
    return mask && { table, mask }
  }
}
