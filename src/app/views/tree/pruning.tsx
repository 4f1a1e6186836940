import { minIndex } from 'd3-array'
import { useState } from 'react'
import { Sized } from '../../../charts/sized.tsx'
import { PruningChart } from '../../../charts/tree-pruning-chart.tsx'
import { formatNumber, formatPercent, plural } from '../../../core/words.ts'
import type { Pruning, PruningStep } from '../../../notebook/pictures/tree-pruning.ts'
import { Slider } from '../../controls/slider.tsx'
import { useNotebook } from '../../editor/context.ts'
import { setValues } from '../../editor/edits.ts'
import './styles.ts'

function inWords({ leaves, price, impurity, errors }: PruningStep, hasClasses: boolean): string {
  const tree = `${plural(leaves, 'leaf', 'leaves')} at a price of ${formatNumber(price)}: impurity ${formatNumber(impurity, 3)}`
  if (!errors) return `${tree}.`
  return `${tree}, ${hasClasses ? `${formatPercent(errors.unseen)} wrong` : `error ${formatNumber(errors.unseen)}`} on unseen rows.`
}

/** It starts at the smallest tree with the least error on unseen rows. */
export default function PruningPanel({ pruning, cellId }: { pruning: Pruning; cellId: string }) {
  const edit = useNotebook((notebook) => notebook.edit)
  const { steps, leaves, hasClasses } = pruning
  const [wanted, setWanted] = useState<number>()
  const chosen = Math.min(
    wanted ?? minIndex(steps, ({ errors, impurity }) => errors?.unseen ?? impurity),
    steps.length - 1,
  )
  const step = steps[chosen]
  const words = inWords(step, hasClasses)
  return (
    <>
      <p className="tree-note">
        {step.errors
          ? 'Each fifth of the rows is left out in turn, to test a tree grown and pruned on the rest.'
          : 'The table is too small or too big to test each tree on unseen rows here.'}
      </p>
      <Sized>
        {(size) => <PruningChart size={size} pruning={pruning} chosen={chosen} onChoose={setWanted} />}
      </Sized>
      <div className="pruning-choice" data-no-export>
        <Slider
          aria-label="Size of the pruned tree"
          aria-valuetext={words}
          value={chosen}
          max={steps.length - 1}
          onChange={setWanted}
        />
        <button
          aria-disabled={step.leaves === leaves}
          onClick={() => edit((context) => setValues(context, cellId, 'params', { ccpAlpha: step.price }))}
        >
          {step.leaves > leaves ? 'Grow' : 'Prune'} to {plural(step.leaves, 'leaf', 'leaves')}
        </button>
      </div>
      <p className="tree-note">{words}</p>
    </>
  )
}
