import { formatCount } from '../../core/words.ts'
import type { TablePicture } from '../../notebook/pictures/table.ts'
import type { ViewProps } from './view-props.ts'

export default function TableView({
  picture: { columns, rows, rowCount, columnCount },
}: ViewProps<TablePicture>) {
  return (
    <>
      <div className="table-scroll" tabIndex={0} role="region" aria-label="The first rows">
        <table className="data-table">
          <thead>
            <tr>
              {columns.map(({ name, type, role }) => (
                <th key={name} className={`type-${type}`}>
                  {name} <small>{role === 'feature' ? type : `${type} · ${role}`}</small>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((cells, row) => (
              <tr key={row}>
                {cells.map((text, column) => (
                  <td key={column} className={`type-${columns[column].type}`}>
                    {text ?? <span className="muted">–</span>}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <figcaption className="muted">
        Showing {rows.length} of {formatCount(rowCount)} rows and {columns.length} of{' '}
        {formatCount(columnCount)} columns.
      </figcaption>
    </>
  )
}
