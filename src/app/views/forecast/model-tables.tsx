import type { ReactNode } from 'react'
import { formatNumber } from '../../../core/words.ts'
import type { ModelTables } from '../../../notebook/pictures/forecast.ts'
import { useParams } from '../cluster-panes.tsx'

const SEARCHED = ['ar', 'ma', 'seasonalAr', 'seasonalMa', 'constant'] as const

function Listing({
  label,
  heads,
  children,
}: {
  label: string
  heads: readonly string[]
  children: ReactNode
}) {
  return (
    <div role="region" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {heads.map((head) => (
              <th key={head} scope="col">
                {head}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  )
}

export function OrderTable({ cellId, tried }: { cellId: string; tried: ModelTables['tried'] }) {
  const [params, setParams] = useParams(cellId)
  const isPinned = SEARCHED.some((name) => (params[name] ?? 'auto') !== 'auto')
  const pin = (order?: ModelTables['tried'][number]['order']) =>
    setParams(Object.fromEntries(SEARCHED.map((name) => [name, order?.[name] ?? 'auto'])))
  return (
    <Listing label="Orders, best first" heads={['Order', 'AIC', 'Behind by']}>
      {tried.map(({ model, order, aic }, rank) => (
        <tr key={model} data-best={rank === 0}>
          <th scope="row">{model}</th>
          <td>{aic.toFixed(1)}</td>
          <td>
            {rank > 0 && (
              <button data-no-export aria-label={`Use ${model}`} onClick={() => pin(order)}>
                Use
              </button>
            )}
            {rank > 0 && <span>{(aic - tried[0].aic).toFixed(1)}</span>}
            {rank === 0 && isPinned && (
              <button data-no-export onClick={() => pin()}>
                Choose by AIC
              </button>
            )}
          </td>
        </tr>
      ))}
    </Listing>
  )
}

export function CoefficientTable({
  model: { coefficients, variance, logLikelihood },
}: {
  model: ModelTables
}) {
  const rows = [
    ...coefficients.map(({ name, value, standardError }) => [
      name,
      formatNumber(value),
      formatNumber(standardError ?? NaN, 2),
    ]),
    ['shock variance', formatNumber(variance), ''],
    ['log-likelihood', logLikelihood.toFixed(1), ''],
  ]
  return (
    <Listing label="Coefficients" heads={['Term', 'Estimate', 'Std. error']}>
      {rows.map(([name, value, error]) => (
        <tr key={name}>
          <th scope="row">{name}</th>
          <td>{value}</td>
          <td>{error}</td>
        </tr>
      ))}
    </Listing>
  )
}
