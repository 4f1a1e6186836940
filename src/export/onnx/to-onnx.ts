import { CoppiceError } from '../../core/errors.ts'
import { ownValue } from '../../core/json.ts'
import { listWords, quote } from '../../core/words.ts'
import type { Model, ModelData } from '../../ml/model.ts'
import { columnsOf } from '../../ml/prepare/preparation.ts'
import { algorithmOf } from '../../ml/prepare/provenance.ts'
import type { Label } from '../../table/labels.ts'
import type { Answers } from './answers.ts'
import { exporters } from './exporters.ts'
import { doubles, Graph } from './graph.ts'
import type { Value } from './graph.ts'
import { prepareFeatures } from './preparation.ts'
import { encodeModel } from './protobuf.ts'
import type { Tensor } from './protobuf.ts'

function addClassOutputs(
  graph: Graph,
  { merits, probabilities, scores }: Answers,
  classes: readonly Label[],
): void {
  const width = classes.length
  const labels: Tensor =
    typeof classes[0] === 'string'
      ? { type: 'string', shape: [width], items: classes.map(String) }
      : doubles(classes.map(Number))
  const winners = graph.apply('ArgMax', [merits!], { axis: 1, keepdims: 0 })
  graph.output(graph.gather(labels, winners), { name: 'prediction', type: labels.type, about: 'The class.' })
  const about = 'A column for each class, in the order of "classes" in the metadata.'
  graph.output(probabilities ?? scores!, {
    name: probabilities ? 'probabilities' : 'scores',
    type: 'double',
    width,
    about,
  })
}

function addOutputs(graph: Graph, answers: Answers, { target }: ModelData): void {
  const { amounts, clusters, components, extras = {} } = answers
  const addColumn = (name: string, value: Value) =>
    graph.output(graph.reshape(value), { name, type: 'double', about: 'As Coppice predicts it.' })
  if (target?.classes) addClassOutputs(graph, answers, target.classes)
  if (amounts) addColumn('prediction', amounts)
  if (clusters) graph.output(clusters, { name: 'prediction', type: 'int64', about: 'The cluster, from 0.' })
  if (components) {
    const about = clusters ? 'The distance to each centre.' : 'A column for each component.'
    graph.output(components.value, { name: 'components', type: 'double', width: components.width, about })
  }
  for (const [name, value] of Object.entries(extras)) addColumn(name, value)
}

/** Says so if the model learned from what other steps made, as those steps are not in its graph. */
export function onnxCaveat({ data: { preparation } }: Model): string | undefined {
  const made = preparation.recipes.filter(({ madeBy }) => madeBy?.length)
  if (made.length === 0) return undefined
  const steps = listWords([...new Set(made.flatMap(({ madeBy }) => madeBy!.map(algorithmOf)))])
  const columns = listWords(
    made.map(({ column }) => quote(column)),
    'and',
    3,
  )
  return `The graph expects ${columns} to have been through ${steps}, which it does not include.`
}

export function hasOnnx(algorithm: string): boolean {
  return Object.hasOwn(exporters, algorithm)
}

/** The model and its preparation as an ONNX file, with an input for each column. */
export function toOnnx(model: Model): Uint8Array<ArrayBuffer> {
  const { algorithm, preparation, state, target } = model.data
  const exporter = ownValue(exporters, algorithm)
  if (!exporter) {
    throw new CoppiceError(
      'unsupported',
      `${algorithm} cannot be exported as ONNX. Trees, forests, boosting, linear models, SVMs, GaussianNB, k-means, ` +
        'linear projections and plain networks can. A model file holds any model.',
    )
  }
  const graph = new Graph(columnsOf(preparation))
  addOutputs(graph, exporter(graph, prepareFeatures(graph, preparation), state as never), model.data)
  return encodeModel(graph, {
    title: algorithm,
    about: `${algorithm}: ${model.description}. ${onnxCaveat(model) ?? ''}`.trim(),
    metadata: {
      algorithm,
      params: JSON.stringify(model.params),
      ...(target && { target: target.name }),
      ...(target?.classes && { classes: JSON.stringify(target.classes) }),
    },
  })
}
