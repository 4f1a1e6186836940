// What sets groups of rows apart from the rest, from `contrastsOf`.
import { ContrastMarks } from '../../charts/contrast-marks.tsx'
import { Swatch } from '../../charts/legend.tsx'
import { paintInk } from '../../charts/paint-ink.ts'
import { classColour } from '../../charts/palette.ts'
import { plural } from '../../core/words.ts'
import type { Contrast } from '../../notebook/pictures/contrasts.ts'
import type { Ink } from '../../notebook/pictures/row-card.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/contrasts.css?inline'

addStyles(css)

function MeanImage({ image }: { image: Ink }) {
  return <canvas ref={(canvas) => paintInk(canvas, image)} width={image.side} height={image.side} />
}

export function Differences({ contrast, colour }: { contrast: Contrast; colour: string }) {
  const { differences, images, finding } = contrast
  if (differences.length === 0 && !images) return <p className="muted">{finding}</p>
  return (
    <ul className="differences" aria-label={finding}>
      {images && (
        <li>
          <span className="mean-images">
            <MeanImage image={images.inside} />
            <MeanImage image={images.outside} />
          </span>
          <span>Mean image</span>
          <small>and that of the rest</small>
        </li>
      )}
      {differences.map(({ column, trait, inside, outside, shares }) => (
        <li key={column} title={`${column}: ${trait}`}>
          <ContrastMarks shares={shares} colour={colour} />
          <span>
            <span className="ellipsis">{column}</span> <strong className="ellipsis">{trait}</strong>
          </span>
          <small className="number">
            {shares.inside.length > 1 && 'mean '}
            {inside}, the rest {outside}
          </small>
        </li>
      ))}
    </ul>
  )
}

/** A card for each group, titled as in "cluster 2". It scrolls within the room that it is given. */
export function ContrastCards({ name, contrasts }: { name: string; contrasts: readonly Contrast[] }) {
  return (
    <div className="contrast-cards" role="region" tabIndex={0} aria-label={`What sets each ${name} apart`}>
      {contrasts.map((contrast) => (
        <div key={contrast.code}>
          <p className="contrast-title">
            <Swatch colour={classColour(contrast.code)} />
            <strong className="ellipsis">
              {name} {contrast.label}
            </strong>
            <span className="muted">{plural(contrast.rows, 'row')}</span>
          </p>
          <Differences contrast={contrast} colour={classColour(contrast.code)} />
        </div>
      ))}
    </div>
  )
}
