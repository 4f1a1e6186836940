import { sequence } from '../../core/random.ts'
import { readFeature } from '../../ml/prepare/preparation.ts'
import type { TreeState } from '../../ml/trees/tree.ts'
import { summarise } from '../../table/summary.ts'
import { targetColouring } from './colouring.ts'
import { chosenPlane, preparedFeatures } from './plane.ts'
import type { Cloud, Colouring, PictureBase } from './shapes.ts'
import type { ModelSource } from './source.ts'
import { divideRows, TreeRegions } from './tree-regions.ts'
import type { Box, Region } from './tree-regions.ts'
import { TreeWords } from './tree-words.ts'

const BINS = 22
const MOST_LEVELS = 4
const MOST_RULES = 100
const MOST_IMPORTANCES = 14

/** A part of a bar. `paint` is the index of a class's colour, or an amount. */
export interface Slice {
  readonly paint: number
  readonly rows: number
}

export interface Histogram {
  readonly bins: readonly (readonly Slice[])[]
  /** How far along the split falls, from 0 to 1. */
  readonly cut: number
}

export interface TreeNode {
  readonly id: number
  /** Absent for the topmost node shown. */
  readonly parent?: number
  readonly branch: string
  readonly rule: string
  readonly rows: number
  readonly prediction: string
  readonly paint: number
  /** For a classifier, the rows by class. */
  readonly mix?: readonly Slice[]
  readonly box: Box
  /** Present if its children are shown. */
  readonly split?: { readonly column: string; readonly histogram: Histogram }
  /** Whether it has children that there is no room for. */
  readonly continues: boolean
}

export interface TreePicture extends PictureBase {
  readonly kind: 'tree'
  /** Parents come before children. */
  readonly nodes: readonly TreeNode[]
  /** The topmost node's parent, when the view has moved down the tree. */
  readonly above?: number
  /** For each row, the lowest node shown that holds it, or −1. */
  readonly nodeOfRow: Int32Array
  readonly cloud: Cloud & { readonly colouring: Colouring }
  readonly regions: readonly Region[]
  readonly caption?: string
  readonly leafCount: number
  /** The biggest leaves. */
  readonly rules: readonly Pick<TreeNode, 'id' | 'rule' | 'prediction' | 'paint' | 'rows'>[]
  readonly importances: readonly { readonly label: string; readonly value: number }[]
}

/** Bins span the whole column, so that nodes which split on it can be compared. */
function histogramOf(
  values: Float64Array,
  rows: Int32Array,
  threshold: number,
  colouring: Colouring,
  binCount: number,
): Histogram {
  const { min, max } = summarise(values)
  const tallies = Array.from({ length: binCount }, () => new Map<number, number>())
  const sums = new Float64Array(binCount)
  for (const row of rows) {
    const bin = Math.min(Math.floor(((values[row] - min) / (max - min)) * binCount), binCount - 1)
    const code = colouring.kind === 'classes' ? colouring.codes[row] : 0
    tallies[bin].set(code, (tallies[bin].get(code) ?? 0) + 1)
    if (colouring.kind === 'amounts') sums[bin] += colouring.values[row]
  }
  const bins = tallies.map((tally, bin) =>
    [...tally]
      .toSorted(([a], [b]) => a - b)
      .map(([code, count]) => ({
        paint: colouring.kind === 'classes' ? code : sums[bin] / count,
        rows: count,
      })),
  )
  return { bins, cut: (threshold - min) / (max - min) }
}

function importancesOf(model: ModelSource['model']): number[] {
  return (model.attributes as { featureImportances?: number[] }).featureImportances ?? []
}

function ranked(values: readonly number[]): number[] {
  return [...values.keys()].toSorted((a, b) => values[b] - values[a])
}

function wholeNumber(value: unknown, below: number, otherwise: number): number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < below
    ? value
    : otherwise
}

export async function treePicture(source: ModelSource<TreeState>): Promise<TreePicture> {
  const { model, latest, view, table, pacer } = source
  const tree = model.data.state
  const words = new TreeWords(model.data)
  const features = await preparedFeatures(source)
  const { colouring, classColours } = await targetColouring(source)
  const { plane, choices } = await chosenPlane(source, ranked(importancesOf(latest)))
  const regions = new TreeRegions(tree, words, plane)
  const isClassifier = colouring.kind === 'classes'
  const paintOf = (node: number) => (isClassifier ? classColours[words.outcome(node)] : words.outcome(node))
  const inWords = (id: number) => ({
    id,
    rule: words.rule(id),
    prediction: words.prediction(id),
    paint: paintOf(id),
    rows: tree.rows[id],
  })
  const mixOf = (id: number) =>
    Array.from(words.shares(id), (share, index) => ({
      paint: classColours[index],
      rows: Math.round(share * tree.rows[id]),
    })).filter(({ rows }) => rows > 0)

  const top = wholeNumber(view.top, tree.left.length, 0)
  const levels = wholeNumber(view.levels, MOST_LEVELS, MOST_LEVELS)
  const wayDown = words.pathTo(top)
  let topRows = sequence(table.rowCount)
  for (const { node, goesLeft } of wayDown) {
    const values = readFeature(features, tree.feature[node])
    topRows = divideRows(topRows, values, tree.threshold[node])[Number(!goesLeft)]
    await pacer.checkpoint()
  }

  const nodes: TreeNode[] = []
  const nodeOfRow = new Int32Array(table.rowCount).fill(-1)
  const queue = [{ id: top, rows: topRows, level: 1, parent: undefined as number | undefined, branch: '' }]
  for (const { id, rows, level, parent, branch } of queue) {
    for (const row of rows) nodeOfRow[row] = id
    const node = {
      ...inWords(id),
      parent,
      branch,
      box: regions.boxOf(id),
      mix: isClassifier ? mixOf(id) : undefined,
    }
    if (tree.left[id] < 0 || level >= levels) {
      nodes.push({ ...node, continues: tree.left[id] >= 0 })
      continue
    }
    const values = readFeature(features, tree.feature[id])
    const { recipe } = words.features[tree.feature[id]]
    const histogram = histogramOf(
      values,
      rows,
      tree.threshold[id],
      colouring,
      recipe.kind === 'number' ? BINS : 2,
    )
    nodes.push({ ...node, continues: false, split: { column: recipe.column, histogram } })
    for (const [index, side] of divideRows(rows, values, tree.threshold[id]).entries()) {
      const [child, goesLeft] = [tree.left[id] + index, index === 0]
      queue.push({
        id: child,
        rows: side,
        level: level + 1,
        parent: id,
        branch: words.branch({ node: id, goesLeft }),
      })
    }
    await pacer.checkpoint()
  }

  const leaves = sequence(tree.left.length).filter((node) => tree.left[node] < 0)
  const weights = importancesOf(model)
  const importances = ranked(weights)
    .filter((feature, rank) => rank < MOST_IMPORTANCES && weights[feature] > 0)
    .map((feature) => ({ label: words.features[feature].name, value: weights[feature] }))
  const relies = importances.at(0)?.label ?? ''
  return {
    kind: 'tree',
    finding: `${model.description}${relies && `, relying most on ${relies}`}.`,
    choices,
    nodes,
    above: wayDown.at(-1)?.node,
    nodeOfRow,
    cloud: { ...plane.cloud, colouring },
    regions: await regions.leaves(features, paintOf, pacer),
    caption: weights.some((weight, feature) => weight > 0 && !plane.features.includes(feature))
      ? 'At splits on other columns, the shading follows most rows.'
      : undefined,
    leafCount: leaves.length,
    rules: Array.from(
      leaves.sort((a, b) => tree.rows[b] - tree.rows[a] || a - b).subarray(0, MOST_RULES),
      inWords,
    ),
    importances,
  }
}
