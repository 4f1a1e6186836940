import type { TreeState } from '../../ml/trees/tree.ts'
import { chosenPlane } from './plane.ts'
import type { Cloud, Colouring, PictureBase } from './shapes.ts'
import type { ModelSource } from './source.ts'
import type { NodeGains } from './tree-gains.ts'
import { importancesOf, ranked, reliance } from './tree-importances.ts'
import type { Importance } from './tree-importances.ts'
import { selectedWay, treeParts } from './tree-nodes.ts'
import type { TreeParts } from './tree-nodes.ts'
import type { Pruning } from './tree-pruning.ts'
import { readTree } from './tree-reader.ts'
import { TreeRegions } from './tree-regions.ts'
import type { Box, Region } from './tree-regions.ts'
import type { TreeRules } from './tree-rules.ts'

export interface TreePicture extends PictureBase, TreeParts {
  readonly kind: 'tree'
  readonly cloud: Cloud & { readonly colouring: Colouring }
  readonly regions: readonly Region[]
  /** Where on the plane the selected node lies, or else the followed row's leaf. */
  readonly outline: readonly Box[]
  readonly caption?: string
  readonly importances: readonly Importance[]
  /** These are made only while the view shows them. */
  readonly rules?: TreeRules
  readonly gains?: NodeGains
  readonly pruning?: Pruning
}

export async function treePicture(source: ModelSource<TreeState>): Promise<TreePicture> {
  const { model, latest, view, pacer } = source
  const reader = await readTree(source, model.data.state)
  const { plane, choices } = await chosenPlane(source, ranked(importancesOf(latest)))
  const regions = new TreeRegions(reader, plane)
  const parts = await treeParts(source, reader)
  const selected = parts.nodes.find(({ way }) => way === selectedWay(view))?.way
  const outlined = selected ?? parts.trail?.way
  return {
    kind: 'tree',
    ...reliance(model),
    ...parts,
    choices,
    cloud: { ...plane.cloud, colouring: reader.colouring },
    regions: await regions.leaves(pacer),
    outline: outlined === undefined ? [] : regions.boxesAt(outlined),
    caption: importancesOf(model).some((weight, feature) => weight > 0 && !plane.features.includes(feature))
      ? 'At splits on other columns, the shading follows most rows.'
      : undefined,
    pruning:
      view.tab === 'Pruning'
        ? await (await import('./tree-pruning.ts')).pruningOf(source, reader)
        : undefined,
    rules: view.tab === 'Rules' ? await (await import('./tree-rules.ts')).rulesOf(reader, pacer) : undefined,
    gains:
      view.tab === 'Splits'
        ? await (await import('./tree-gains.ts')).gainsAt(source, reader, selected ?? '')
        : undefined,
  }
}
