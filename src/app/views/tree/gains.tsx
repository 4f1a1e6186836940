import { useId, useState } from 'react'
import { Sized } from '../../../charts/sized.tsx'
import { GainCurve } from '../../../charts/tree-gain-curve.tsx'
import { formatCount, formatNumber, plural } from '../../../core/words.ts'
import type { NodeGains } from '../../../notebook/pictures/tree-gains.ts'
import './styles.ts'

function headingOf({ way, measure, candidates, total, rows, sampled }: NodeGains): string {
  const counted = sampled ? `${formatCount(sampled)} of ${plural(rows, 'row')}` : plural(rows, 'row')
  const where = `${way ? 'this node' : 'the root'} (${counted})`
  if (total === 0) return `No split of ${where} gains anything.`
  const best =
    total > candidates.length ? `, for the best ${candidates.length} of ${formatCount(total)} columns` : ''
  return `The fall in ${measure} at ${where}${best}`
}

/** Each feature's best split of one node, and under them the gain at every threshold of one feature. */
export default function Gains({ gains }: { gains: NodeGains }) {
  const { candidates } = gains
  const group = useId()
  const [wanted, setWanted] = useState<number>()
  const shown =
    candidates.find(({ feature }) => feature === wanted) ??
    candidates.find(({ curve }) => curve && curve.x.length > 2) ??
    candidates.at(0)
  const most = Math.max(...candidates.map(({ gain }) => gain)) || 1
  return (
    <>
      <div className="tree-note">{headingOf(gains)}</div>
      <ol className="gains tree-list">
        {candidates.map(({ feature, question, gain, isChosen }) => (
          <li key={feature} className={isChosen ? 'is-chosen' : undefined}>
            <label title={question}>
              <input
                type="radio"
                name={group}
                checked={feature === shown?.feature}
                onChange={() => setWanted(feature)}
              />
              <span className="ellipsis">
                {question}
                {isChosen && <span className="visually-hidden"> (the tree's choice)</span>}
              </span>
              <svg width={64} height={10} aria-hidden="true">
                <rect className="bar" width={Math.max((64 * gain) / most, 1)} height={10} rx={2} />
              </svg>
              <span>{formatNumber(gain, 3)}</span>
            </label>
          </li>
        ))}
      </ol>
      {shown?.curve ? (
        <Sized className="gain-curve">
          {(size) => <GainCurve size={size} curve={shown.curve!} most={most} />}
        </Sized>
      ) : (
        shown && <p className="tree-note">{shown.question}: there are no thresholds to choose between.</p>
      )}
    </>
  )
}
