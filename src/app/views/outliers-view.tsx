import { useMemo, useState } from 'react'
import { Swatch } from '../../charts/legend.tsx'
import { Contours, Rings } from '../../charts/overlays.tsx'
import { levelShading } from '../../charts/paint-levels.ts'
import { classColour } from '../../charts/palette.ts'
import { formatCount, formatNumber } from '../../core/words.ts'
import type { OutliersPicture } from '../../notebook/pictures/outliers.ts'
import { useSelection } from '../explore/use-selection.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/outliers.css?inline'
import { RowScatter, TwoPanes } from './parts.tsx'
import type { ViewProps } from './view-props.ts'

addStyles(css)

const ALL = 'outliers'

function Strangest({
  of: { picture, cellId },
  onPoint,
}: {
  of: ViewProps<OutliersPicture>
  onPoint: (row?: number) => void
}) {
  const { cloud, strangest } = picture
  const { select, clear, mark, isSelected } = useSelection(cellId, cloud.x.length)
  const toggle = (name: string, isIn: (row: number) => boolean) =>
    mark === name ? clear() : select(isIn, name, name)
  return (
    <div className="pane strangest">
      <p>
        <strong>Strangest rows</strong>
        <button
          data-no-export
          disabled={!strangest[0].isOutlier}
          aria-pressed={mark === ALL}
          onClick={() => toggle(ALL, (row) => cloud.colouring.codes[row] === 1)}
        >
          Select the outliers
        </button>
      </p>
      <ol aria-label="Strangest rows">
        {strangest.map(({ row, number, score, isOutlier, trait }) => (
          <li key={row}>
            <button
              title={trait}
              aria-pressed={isSelected?.(row) ?? false}
              onClick={() => toggle(`row ${number}`, (other) => other === row)}
              onPointerEnter={() => onPoint(row)}
              onFocus={() => onPoint(row)}
              onPointerLeave={() => onPoint()}
              onBlur={() => onPoint()}
            >
              <Swatch colour={classColour(Number(isOutlier))} />
              <span>Row {formatCount(number)}</span>
              <span className="muted ellipsis">{trait}</span>
              <span className="number">{score < 10 ? score.toFixed(3) : formatNumber(score)}</span>
            </button>
          </li>
        ))}
      </ol>
    </div>
  )
}

export default function OutliersView(props: ViewProps<OutliersPicture>) {
  const { surface, levels, threshold, caption } = props.picture
  const shading = useMemo(() => levelShading(surface, levels), [surface, levels])
  const [pointed, setPointed] = useState<number>()
  return (
    <TwoPanes of={props} caption={caption}>
      <RowScatter
        of={props}
        shading={shading}
        overlay={(frame, cloud) => (
          <>
            <Contours frame={frame} surface={surface} levels={[threshold]} />
            {pointed !== undefined && pointed < cloud.x.length && (
              <Rings frame={frame} cloud={cloud} rows={[pointed]} radius={8} />
            )}
          </>
        )}
      />
      <Strangest of={props} onPoint={setPointed} />
    </TwoPanes>
  )
}
