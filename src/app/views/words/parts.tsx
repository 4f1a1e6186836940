// What the views of words have in common.
import type { CSSProperties } from 'react'
import { classColour } from '../../../charts/palette.ts'
import type { Piece } from '../../../notebook/pictures/words/shapes.ts'
import { addStyles } from '../../lazy-styles.ts'
import css from '../../styles/words.css?inline'

addStyles(css)

/** Even the strongest wash leaves the ink legible, in light and dark. */
const [FAINTEST, STRONGEST] = [10, 55]

export function MarkedText({ pieces }: { pieces: readonly Piece[] }) {
  return pieces.map(({ text, mark, isUnknown }, at) => {
    if (!mark && !isUnknown) return text
    if (!mark)
      return (
        <span key={at} className="unknown-word" title="Not a word that the model knows">
          {text}
        </span>
      )
    const wash = `${Math.round(FAINTEST + (STRONGEST - FAINTEST) * mark.strength)}%`
    return (
      <mark
        key={at}
        title={mark.words}
        style={{ '--paint': classColour(mark.paint), '--wash': wash } as CSSProperties}
      >
        {text}
      </mark>
    )
  })
}

export function Caption({ lead, children }: { lead: string; children: string }) {
  return (
    <figcaption>
      <strong>{lead}</strong> <span className="muted">{children}</span>
    </figcaption>
  )
}
