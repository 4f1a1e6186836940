import { useId, useState } from 'react'
import { WordLists } from '../../../charts/word-bars.tsx'
import { listWords } from '../../../core/words.ts'
import type { WordsPicture } from '../../../notebook/pictures/words/picture.ts'
import { addStyles } from '../../lazy-styles.ts'
import css from '../../styles/try-row.css?inline'
import { AnswerPanel } from '../../try-row/answer-panel.tsx'
import { ViewChoices } from '../parts.tsx'
import type { ViewProps } from '../view-props.ts'
import { Caption, MarkedText } from './parts.tsx'

addStyles(css)

const NAMED_WORDS = 3

/** The colours in words, for readers who cannot tell them apart. */
function strongestIn({ pieces }: WordsPicture['typed']): string {
  const marked = pieces.flatMap(({ text, mark }) =>
    mark ? [{ ...mark, words: `“${text}” ${mark.words}` }] : [],
  )
  const named = new Set(marked.toSorted((a, b) => b.strength - a.strength).map(({ words }) => words))
  if (named.size === 0) return 'No word here is evidence, so this is what the model assumes beforehand.'
  return `Strongest: ${listWords([...named].slice(0, NAMED_WORDS))}.`
}

function TypingBox({ picture: { typed, examples }, hint }: ViewProps<WordsPicture>) {
  const id = useId()
  const [draft, setDraft] = useState<string>()
  const text = draft ?? typed.text
  function type(next: string): void {
    setDraft(next)
    hint({ typed: next })
  }
  return (
    <div className="typing-box">
      <div className="typing-bar" data-no-export>
        <label htmlFor={id}>Type anything</label>
        {examples.length > 1 && (
          <button
            className="quiet"
            onClick={() => type(examples[(examples.indexOf(text) + 1) % examples.length])}
          >
            Real example
          </button>
        )}
      </div>
      <textarea
        id={id}
        data-no-export
        rows={3}
        maxLength={typed.longest}
        value={text}
        onChange={({ target }) => type(target.value)}
      />
      <div className="typed-words" role="region" tabIndex={0} aria-label="Each word's evidence">
        <p className="marked-text" dir="auto">
          <MarkedText pieces={typed.pieces} />
        </p>
        <small>{strongestIn(typed)}</small>
      </div>
      <AnswerPanel answer={typed.answer} />
    </div>
  )
}

export default function WordsView(props: ViewProps<WordsPicture>) {
  const { lists, description, caption } = props.picture
  return (
    <>
      <div className="view-bar">
        <ViewChoices {...props} />
      </div>
      <div className="panes words-panes">
        <WordLists label="Most telling words" lists={lists} />
        <TypingBox {...props} />
      </div>
      <Caption lead={`${description}.`}>{caption}</Caption>
    </>
  )
}
