import { textAt } from '../../table/column.ts'
import type { ColumnInfo } from '../../table/column.ts'
import type { Table } from '../../table/table.ts'
import type { PictureBase } from './shapes.ts'
import type { ResultSource } from './source.ts'

const SHOWN_ROWS = 50
const SHOWN_COLUMNS = 40

export interface TablePicture extends PictureBase {
  readonly kind: 'table'
  readonly rowCount: number
  readonly columnCount: number
  readonly columns: readonly ColumnInfo[]
  readonly rows: readonly (readonly (string | null)[])[]
}

export function tablePicture({ result }: ResultSource): TablePicture {
  const table = result.outputs.table as Table
  const shown = table.data.filter((column, index) => index < SHOWN_COLUMNS || column.role === 'target')
  return {
    kind: 'table',
    finding: result.headline,
    rowCount: table.rowCount,
    columnCount: table.columns.length,
    columns: shown.map(({ name, type, role }) => ({ name, type, role })),
    rows: Array.from({ length: Math.min(table.rowCount, SHOWN_ROWS) }, (_, row) =>
      shown.map((column) => textAt(column, row)),
    ),
  }
}
