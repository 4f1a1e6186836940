import { Paints } from '../../../charts/palette.ts'
import { formatCount } from '../../../core/words.ts'
import type { ForestPicture } from '../../../notebook/pictures/forest.ts'
import { Icon } from '../../controls/icon.tsx'
import { Slider } from '../../controls/slider.tsx'
import { useNotebook } from '../../editor/context.ts'
import { setValues } from '../../editor/edits.ts'
import type { ViewProps } from '../view-props.ts'

/** What each tree answers for the followed row. A booster's corrections are coloured against the largest of them. */
function Answers({ picture: { answers, cloud, leafDomain } }: { picture: ForestPicture }) {
  if (!answers) return null
  const reach = answers.reduce((most, answer) => Math.max(most, Math.abs(answer)), 0)
  const paints = new Paints({ ...cloud.colouring, ...(leafDomain && { domain: [-reach, reach] }) })
  const paths = new Map<string, string>()
  answers.forEach((paint, tree) => {
    const colour = paints.colourOf(paint)
    paths.set(colour, `${paths.get(colour) ?? ''}M${tree} 0h1v1h-1z`)
  })
  return (
    <svg className="tree-answers" viewBox={`0 0 ${answers.length} 1`} preserveAspectRatio="none" role="img">
      <title>What each tree answers for this row</title>
      {[...paths].map(([colour, d]) => (
        <path key={colour} d={d} fill={colour} />
      ))}
    </svg>
  )
}

/** At the last tree it keeps up with training, or with a replay. */
export function TreePicker({ picture, view, cellId }: ViewProps<ForestPicture>) {
  const edit = useNotebook((notebook) => notebook.edit)
  const last = picture.treeCount - 1
  // The picture follows a moment behind, which would swallow quick presses.
  const index =
    typeof view?.tree === 'number' && view.tree >= 0 ? Math.min(Math.floor(view.tree), last) : last
  const pick = (tree: number) =>
    edit(
      (context) => setValues(context, cellId, 'view', { tree: tree < last ? tree : null }),
      `${cellId} tree`,
    )
  const words = `Tree ${formatCount(index + 1)} of ${formatCount(picture.treeCount)}`
  return (
    <div className="tree-picker">
      <span>{words}</span>
      <button aria-label="Previous tree" disabled={index === 0} onClick={() => pick(index - 1)}>
        <Icon name="down" />
      </button>
      <div data-no-export>
        <Slider aria-label="Tree" aria-valuetext={words} value={index} max={last} onChange={pick} />
        <Answers picture={picture} />
      </div>
      <button aria-label="Next tree" disabled={index === last} onClick={() => pick(index + 1)}>
        <Icon name="up" />
      </button>
    </div>
  )
}
