// The ways to take a model out. The library, a cell's Export menu and `coppice run --write` all come from this list.
import { CoppiceError } from '../core/errors.ts'
import { listWords, quote } from '../core/words.ts'
import { orBlameFile } from '../ml/files/blame-file.ts'
import { checkIsModel, saveModel } from '../ml/files/save-model.ts'
import type { Model, ModelData } from '../ml/model.ts'
import { hasOnnx, onnxCaveat, toOnnx } from './onnx/to-onnx.ts'
import { stepsBefore } from './steps-before.ts'
import type { PlainTree } from './tree/plain-tree.ts'

export interface FormatInfo {
  readonly id: string
  readonly title: string
  readonly extension: string
  /** What it is for, in a few words. */
  readonly purpose: string
  /** What whoever uses this model's file must know. */
  readonly caveat?: string
}

interface ModelFormat extends Omit<FormatInfo, 'caveat'> {
  readonly caveatFor?: (model: Model) => string | undefined
  /** Whether it is offered for this kind of model. `write` may still refuse one, and says why. */
  readonly suits: (data: ModelData) => boolean
  readonly write: (model: Model) => Promise<Uint8Array<ArrayBuffer> | string>
}

function followsOthers({ data }: Model): string | undefined {
  const steps = stepsBefore(data.preparation.recipes)
  return steps.length > 0
    ? `The model was trained after ${listWords(steps)}, which its file does not include.`
    : undefined
}

function forTrees(load: () => Promise<(tree: PlainTree) => string>): Pick<ModelFormat, 'suits' | 'write'> {
  return {
    suits: ({ algorithm }) => algorithm.startsWith('DecisionTree'),
    write: async ({ data }) => (await load())((await import('./tree/plain-tree.ts')).plainTree(data)),
  }
}

export const modelFormats = [
  {
    id: 'safetensors',
    title: 'Model file',
    extension: 'safetensors',
    purpose: 'For another notebook, the library or a server',
    suits: () => true,
    caveatFor: followsOthers,
    write: saveModel,
  },
  {
    id: 'onnx',
    title: 'ONNX',
    extension: 'onnx',
    purpose: 'For ONNX Runtime, in any language',
    suits: ({ algorithm }) => hasOnnx(algorithm),
    caveatFor: onnxCaveat,
    write: async (model) => toOnnx(model),
  },
  {
    id: 'rules',
    title: 'Rules',
    extension: 'txt',
    purpose: 'A line of plain text for each leaf',
    ...forTrees(async () => (await import('./tree/rules.ts')).treeAsRules),
  },
  {
    id: 'sql',
    title: 'SQL',
    extension: 'sql',
    purpose: 'Predicts inside a database',
    ...forTrees(async () => (await import('./tree/sql.ts')).treeAsSql),
  },
  {
    id: 'javascript',
    title: 'JavaScript',
    extension: 'js',
    purpose: 'One function that needs no library',
    ...forTrees(async () => (await import('./tree/javascript.ts')).treeAsJavaScript),
  },
  {
    id: 'dot',
    title: 'Graphviz',
    extension: 'dot',
    purpose: 'A diagram to lay out and restyle',
    ...forTrees(async () => (await import('./tree/dot.ts')).treeAsDot),
  },
  {
    id: 'tikz',
    title: 'TikZ',
    extension: 'tex',
    purpose: 'A figure for a LaTeX paper',
    ...forTrees(async () => (await import('./tree/tikz.ts')).treeAsTikz),
  },
] as const satisfies readonly ModelFormat[]

export type ExportFormat = (typeof modelFormats)[number]['id']

function formatsSuiting({ data }: Model): ModelFormat[] {
  return modelFormats.filter(({ suits }: ModelFormat) => suits(data))
}

export function formatsFor(model: Model): FormatInfo[] {
  return formatsSuiting(model).map(({ id, title, extension, purpose, caveatFor }) => ({
    id,
    title,
    extension,
    purpose,
    caveat: caveatFor?.(model),
  }))
}

/** Bytes for a binary format, and otherwise text. */
export async function exportModel(
  model: Model,
  format: ExportFormat,
): Promise<Uint8Array<ArrayBuffer> | string> {
  checkIsModel(model)
  const offered = formatsSuiting(model)
  const chosen = offered.find(({ id }) => id === format)
  if (chosen) return orBlameFile(model, () => chosen.write(model))
  const ids = listWords(
    offered.map(({ id }) => quote(id)),
    'or',
  )
  throw new CoppiceError(
    'unsupported',
    `${model.algorithm} cannot be exported as ${quote(format)}. It can be as ${ids}.`,
  )
}
