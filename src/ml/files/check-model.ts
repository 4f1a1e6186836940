// Anyone can give nonsense a valid checksum. A kernel cannot be interrupted and checks no bounds, so whatever steers its
// loops is checked here. Rules go by the names of fields, wherever they are, and so cover any algorithm that reuses them.
import { checkParams } from '../../core/check-params.ts'
import { isRecord, ownValue } from '../../core/json.ts'
import { limits } from '../../core/limits.ts'
import type { Branching } from '../../compute/tree-leaves.ts'
import { WORDS_PER_SET } from '../../compute/tree-leaves.ts'
import type { Declaration } from '../algorithm.ts'
import type { ModelData } from '../model.ts'
import { featuresOf } from '../prepare/preparation.ts'
import { isSupervised } from '../training-set.ts'
import type { TreeState } from '../trees/tree.ts'
import { contentsShape } from './contents-shape.ts'

const LONGEST_CLAIM = 1e6

interface Facts {
  readonly declaration: Declaration
  readonly featureCount: number
  readonly classCount: number
}

type Part = Record<string, unknown>
type Rule = (value: unknown, facts: Facts, part: Part) => boolean

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value)
const isWhole = (value: unknown, least: number, most: number) =>
  Number.isInteger(value) && Number(value) >= least && Number(value) <= most
const whole =
  (least: number, most: number): Rule =>
  (value) =>
    isWhole(value, least, most)

/** Indices of features, or −1 for none. */
const featureIndices: Rule = (value, { featureCount }) =>
  !(value instanceof Int32Array) || value.every((index) => index >= -1 && index < featureCount)

/** An array for each feature, all of one length. */
const storedRows: Rule = (value, { featureCount }) =>
  Array.isArray(value) &&
  (!value.some((column) => ArrayBuffer.isView(column)) ||
    (value.length === featureCount &&
      value.every((column) => column instanceof Float64Array && column.length === value[0].length)))

/** Children follow their parent and have no other, so every way down ends. */
function isSoundTree(tree: Branching & Partial<TreeState>, { featureCount }: Facts): boolean {
  const { left, feature, threshold, missingGoLeft, categoryStart, categories, value, valueWidth = 1 } = tree
  const nodes = left.length
  const hasTypes =
    [left, feature, categoryStart, categories].every((items) => items instanceof Int32Array) &&
    threshold instanceof Float64Array &&
    missingGoLeft instanceof Uint8Array
  if (
    !hasTypes ||
    nodes === 0 ||
    [feature, threshold, missingGoLeft, categoryStart].some(({ length }) => length !== nodes)
  )
    return false
  if (value?.length !== nodes * valueWidth || !isWhole(tree.depth, 0, nodes)) return false
  const hasParent = new Uint8Array(nodes)
  return left.every((child, node) => {
    if (child === -1) return feature[node] === -1
    if (child <= node || child + 1 >= nodes || hasParent[child]++ || hasParent[child + 1]++) return false
    const start = categoryStart[node]
    return (
      isWhole(feature[node], 0, featureCount - 1) &&
      missingGoLeft[node] <= 1 &&
      (start === -1 || isWhole(start, 0, categories.length - WORDS_PER_SET))
    )
  })
}

/** Each takes what the one before gives. */
const denseLayers: Rule = (layers, { featureCount }) =>
  Array.isArray(layers) &&
  (layers as Part[]).every(
    ({ inputs, units, weights, biases }, index) =>
      inputs === (index === 0 ? featureCount : layers[index - 1].units) &&
      isList(weights) &&
      isList(biases) &&
      biases.length === units &&
      weights.length === Number(inputs) * biases.length,
  )

const topicSettings: Rule = (settings, { declaration, featureCount }, { components }) =>
  declaration.name !== 'LatentDirichletAllocation' ||
  (isRecord(settings) &&
    isWhole(settings.topics, 1, 500) &&
    isWhole(settings.mostRounds, 1, 10_000) &&
    components instanceof Float64Array &&
    components.length === featureCount * Number(settings.topics))

const frame: Rule = (value) =>
  value === undefined ||
  (isRecord(value) && value.offsets instanceof Float64Array && typeof value.scale === 'number')

const square: Rule = (rows) =>
  rows === undefined ||
  (Array.isArray(rows) && rows.every((row) => row instanceof Float64Array && row.length === rows.length))

const ownParams: Rule = (params, { declaration: { name, params: schema } }) =>
  isRecord(params) &&
  Boolean(
    checkParams(
      name,
      schema,
      Object.fromEntries(Object.entries(params).filter(([key]) => Object.hasOwn(schema, key))),
    ),
  )

const rules: Record<string, Rule> = {
  featureCount: (value, { featureCount }) => value === featureCount,
  classCount: (value, { classCount }) => value === classCount,
  valueWidth: (value, { classCount }) => value === 1 || value === classCount,
  nClusters: whole(0, limits.tableCells),
  nNeighbors: whole(0, limits.tableCells),
  stride: whole(1, limits.tableCells),
  degree: whole(-1, 100),
  pushes: whole(0, 100),
  ngramRange: (range) => Array.isArray(range) && range.every((length) => isWhole(length, 1, 100)),
  idf: (idf, _, { terms }) => isList(idf) && isList(terms) && idf.length === terms.length,
  categoryStart: (_, facts, part) => isSoundTree(part as unknown as TreeState, facts),
  features: featureIndices,
  columns: storedRows,
  vectors: storedRows,
  layers: denseLayers,
  settings: topicSettings,
  meanLayers: denseLayers,
  deviationLayers: denseLayers,
  drawCount: whole(1, 1000),
  gate: denseLayers,
  experts: (experts, facts, part) =>
    Array.isArray(experts) && experts.every((layers) => denseLayers(layers, facts, part)),
  encoder: denseLayers,
  decoder: (layers, facts, part) => denseLayers([part.encoder, layers].flat(), facts, part),
  frame,
  edges: (edges) => !Array.isArray(edges) || edges.every((edge) => typeof edge === 'number'),
  covariance: square,
  params: ownParams,
  // What only claims a length would be looped over all the same.
  length: (value) => !(Number(value) > LONGEST_CLAIM),
}

function checkParts(value: unknown, facts: Facts, path: string): void {
  if (Array.isArray(value)) for (const item of value) checkParts(item, facts, path)
  if (!isRecord(value) || ArrayBuffer.isView(value)) return
  for (const [key, item] of Object.entries(value)) {
    if (ownValue(rules, key)?.(item, facts, value) === false)
      throw new Error(`its ${key === 'categoryStart' ? 'tree' : `${path}.${key}`} does not fit together`)
    checkParts(item, facts, `${path}.${key}`)
  }
}

/** Throws an error that describes the fault in a clause. */
export function checkModelData(
  contents: unknown,
  declaration: Declaration,
  params: ModelData['params'],
): ModelData {
  const [issue] = contentsShape.safeParse(contents).error?.issues ?? []
  if (issue) throw new Error(`its ${issue.path.join('.') || 'structure'} is of the wrong kind`)
  const { name: algorithm, task, transforms } = declaration
  const data = { ...(contents as ModelData), algorithm, task, params }
  if (
    isSupervised(task) !== Boolean(data.target) ||
    (task === 'classification') !== Boolean(data.target?.classes?.length)
  )
    throw new Error('its target does not suit its task')
  const facts = {
    declaration,
    featureCount: featuresOf(data.preparation).length,
    classCount: data.target?.classes?.length ?? 0,
  }
  checkParts(data.preparation, facts, 'preparation')
  // A transformer's state steers nothing, and may have the names of columns as keys.
  if (!transforms) checkParts(data.state, facts, 'state')
  return data
}
