import { useId, useState } from 'react'
import { Swatch } from '../../../charts/legend.tsx'
import type { Paints } from '../../../charts/palette.ts'
import { formatCount, formatPercent, plural } from '../../../core/words.ts'
import type { TreeRules } from '../../../notebook/pictures/tree-rules.ts'
import './styles.ts'
import type { Focus } from './use-focus.ts'

function CopyButton({ text }: { text: string }) {
  const [outcome, setOutcome] = useState<{ text: string; words: string }>()
  async function copy() {
    try {
      await navigator.clipboard.writeText(text)
      setOutcome({ text, words: 'Copied' })
    } catch {
      setOutcome({ text, words: 'This page may not use the clipboard' })
    }
  }
  return (
    <span className="button-row" data-no-export>
      <span role="status">{outcome?.text === text && outcome.words}</span>
      <button onClick={() => void copy()}>Copy as text</button>
    </span>
  )
}

export default function Rules({ rules, paints, focus }: { rules: TreeRules; paints: Paints; focus: Focus }) {
  const { listed, leafCount, text } = rules
  const group = useId()
  return (
    <>
      <div className="tree-note">
        {leafCount > listed.length
          ? `The biggest ${listed.length} of ${formatCount(leafCount)} leaves`
          : 'A rule for each leaf, the biggest first'}
        <CopyButton text={text} />
      </div>
      <ol className="rules tree-list">
        {listed.map(({ way, rule, prediction, paint, rows, agreeing }) => (
          <li key={way}>
            <label>
              <input
                type="radio"
                name={group}
                checked={way === focus.way}
                onChange={() => focus.select(way)}
              />
              <span>{rule ? `If ${rule}` : 'Always'}</span>
              <strong>
                <Swatch colour={paints.colourOf(paint)} /> {prediction}
              </strong>
              <span className="muted">
                {plural(rows, 'row')}
                {agreeing !== undefined && <small>{formatPercent(agreeing / rows)} right</small>}
              </span>
            </label>
          </li>
        ))}
      </ol>
    </>
  )
}
