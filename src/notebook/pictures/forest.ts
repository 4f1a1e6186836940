// A model of many trees: one of them, its surface, and its error as trees are added.
import type { BoostingState } from '../../ml/boosting/boost.ts'
import type { AdaBoostState, ForestState } from '../../ml/forests/state.ts'
import { columnsOf, featuresOf } from '../../ml/prepare/preparation.ts'
import { targetColouring } from './colouring.ts'
import type { Ensemble, Member } from './forest-ensemble.ts'
import { votedEnsemble } from './forest-voted.ts'
import { triedPoint } from './plane.ts'
import type { Curves } from './shapes.ts'
import type { ModelSource } from './source.ts'
import { surfaceParts } from './surface.ts'
import type { SurfaceParts } from './surface.ts'
import { importancesOf, reliance } from './tree-importances.ts'
import type { Importance } from './tree-importances.ts'
import { treeParts, wholeNumber } from './tree-nodes.ts'
import type { TreeParts } from './tree-nodes.ts'
import { leafOf, readTree } from './tree-reader.ts'
import type { TreeReader } from './tree-reader.ts'
import { rulesOf } from './tree-rules.ts'
import type { TreeRules } from './tree-rules.ts'

const FEW_CATEGORIES = 6
const CROWDED_WORTH = 0.3

type EnsembleState = BoostingState | ForestState | AdaBoostState

export interface ForestPicture
  extends SurfaceParts, TreeParts, Pick<Member, 'role' | 'place' | 'leafDomain'> {
  readonly kind: 'forest'
  /** Which tree is shown, from 0. */
  readonly index: number
  readonly treeCount: number
  /** The range of the amounts on its cards, if they are not the target's. */
  readonly rowDomain?: readonly [low: number, high: number]
  /** While a row is followed, the paint of its leaf in each tree. */
  readonly answers?: Float64Array
  readonly curves: Curves
  readonly importances: readonly Importance[]
  readonly rules?: TreeRules
}

async function ensembleOf(source: ModelSource, state: EnsembleState): Promise<Ensemble> {
  const { colouring, classColours } = await targetColouring(source)
  if (!('baseline' in state)) return votedEnsemble(source, state, classColours)
  return (await import('./forest-boosted.ts')).boostedEnsemble(source, state, colouring)
}

/** Input columns by how much the trees rely on them. Many categories make a poor axis, and count for less. */
function rankingOf(model: ModelSource['model']): string[] {
  const { preparation } = model.data
  const shares = importancesOf(model)
  const totals = new Map(columnsOf(preparation).map((column) => [column, 0]))
  featuresOf(preparation).forEach(({ source, codeNames = [] }, feature) => {
    const worth = codeNames.length > FEW_CATEGORIES ? CROWDED_WORTH : 1
    totals.set(source, totals.get(source)! + worth * shares[feature])
  })
  return [...totals.keys()].toSorted((a, b) => totals.get(b)! - totals.get(a)!)
}

async function answersOf(source: ModelSource, ensemble: Ensemble, reader: TreeReader, row: number) {
  const point =
    (await triedPoint(source)) ??
    (await source.remember('point', String(row), () => reader.pointOf(row, source.pacer)))
  return Float64Array.from(ensemble.trees, (tree, index) =>
    ensemble.paintOf(
      index,
      leafOf(tree, (feature) => point[feature]),
    ),
  )
}

export async function forestPicture(source: ModelSource<EnsembleState>): Promise<ForestPicture> {
  const { model, latest, view, pacer, remember } = source
  const ensemble = await ensembleOf(source, model.data.state)
  const treeCount = ensemble.trees.length
  const index = wholeNumber(view.tree, treeCount, treeCount - 1)
  const { role, place, leafDomain, ...reading } = await ensemble.member(index)
  const reader = await readTree(source, ensemble.trees[index], reading)
  const parts = await treeParts(source, reader)
  const { finding, importances } = reliance(model)
  const ranking = rankingOf(latest)
  // Browsing the trees leaves the surface as it is.
  const surface = await remember(
    'surface',
    JSON.stringify([treeCount, view.x, view.y, view.tried, ranking]),
    () => surfaceParts(source, { ranking }),
  )
  return {
    ...surface.parts,
    ...parts,
    kind: 'forest',
    finding: `${finding} ${ensemble.verdict ?? ''}`.trim(),
    importances,
    index,
    treeCount,
    role,
    place,
    leafDomain,
    rowDomain: reader.colouring.kind === 'amounts' ? reader.colouring.domain : undefined,
    answers: parts.trail && (await answersOf(source, ensemble, reader, parts.trail.row ?? -1)),
    curves: { ...ensemble.curves, extent: (await ensembleOf(source, latest.data.state)).curves.series },
    rules: view.tab === 'Rules' ? await rulesOf(reader, pacer) : undefined,
  }
}
