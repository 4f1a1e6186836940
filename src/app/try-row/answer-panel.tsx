import { Swatch } from '../../charts/legend.tsx'
import { classColour } from '../../charts/palette.ts'
import { formatPercent } from '../../core/words.ts'
import type { Answer } from '../../notebook/pictures/row-form.ts'

const MOST_CHANCES = 6

export function AnswerPanel({ answer, failure }: { answer?: Answer; failure?: string }) {
  return (
    <div className="try-answer">
      <p role="status">
        {failure}
        {answer && (
          <>
            <span className="muted">Predicted {answer.target}</span>{' '}
            <strong>
              {answer.paint !== undefined && <Swatch colour={classColour(answer.paint)} />}{' '}
              {answer.prediction}
            </strong>
          </>
        )}
      </p>
      {answer && answer.chances.length > 0 && (
        <ul aria-label="Probabilities">
          {answer.chances.slice(0, MOST_CHANCES).map(({ label, paint, value }) => (
            <li key={label}>
              <span className="ellipsis" title={label}>
                {label}
              </span>{' '}
              <span className="try-chance">
                <span style={{ width: `${100 * value}%`, background: classColour(paint) }} />
              </span>
              <span>{formatPercent(value)}</span>
            </li>
          ))}
        </ul>
      )}
      {answer?.notes.concat(answer.warnings).map((message) => (
        <small key={message} className="muted">
          {message}
        </small>
      ))}
    </div>
  )
}
