// Finds the layers among a state dictionary's tensors. SafeTensors keeps no order, so it comes from names and shapes.
import { CoppiceError } from '../../core/errors.ts'
import { checkTableSize } from '../../core/limits.ts'
import { listWords, quote } from '../../core/words.ts'
import type { Layer } from '../../compute/network-parameters.ts'
import type { ReadJob } from '../../formats/read-job.ts'
import { itemsOf } from '../../formats/safetensors.ts'
import type { Tensor } from '../../formats/safetensors.ts'

const LAYER_PART = /^(.*?)(?:^|\.)(weight|bias)$/s
const MOST_LAYERS = 100
// "2" comes before "10".
const byName = new Intl.Collator('en', { numeric: true }).compare

type NamedLayer = Layer & { readonly name: string }

function refusal(job: ReadJob, fault: string): CoppiceError {
  return new CoppiceError(
    'unsupported',
    `${job.subject} is neither a Coppice model nor a stack of linear layers: ${fault}.`,
  )
}

function fromHalf(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023]
  if (exponent === 31) return NaN
  return (sign * (exponent === 0 ? 2 * fraction : 1024 + fraction) * (1 << exponent)) / 0x200_0000
}

function floatsOf(name: string, tensor: Tensor, job: ReadJob): Float32Array {
  if (!/^B?F/.test(tensor.dtype))
    throw refusal(job, `${quote(name)} holds ${tensor.dtype}, not floating-point numbers`)
  const items = itemsOf(tensor) as ArrayLike<number>
  let floats = new Float32Array(items)
  if (tensor.dtype === 'F16') floats = floats.map(fromHalf)
  if (tensor.dtype === 'BF16') floats = new Float32Array(Uint32Array.from(items, (bits) => bits << 16).buffer)
  if (!floats.every(Number.isFinite)) throw refusal(job, `${quote(name)} holds numbers that are not finite`)
  return floats
}

async function layerAt(
  name: string,
  tensors: ReadonlyMap<string, Tensor>,
  job: ReadJob,
): Promise<NamedLayer> {
  const [weightName, biasName] = ['weight', 'bias'].map((part) => (name ? `${name}.${part}` : part))
  const [weight, bias] = [tensors.get(weightName), tensors.get(biasName)]
  if (weight?.shape.length !== 2 || weight.shape.includes(0))
    throw refusal(
      job,
      `${quote(weightName)} is ${weight ? `of shape ${quote(weight.shape)}, not a matrix` : 'absent'}`,
    )
  const [units, inputs] = weight.shape
  checkTableSize(`The layer ${quote(name)}`, units, inputs)
  if (bias && bias.shape.join() !== String(units))
    throw refusal(job, `${quote(biasName)} does not have ${units} items`)
  const given = floatsOf(weightName, weight, job)
  const weights = new Float32Array(given.length)
  for (let unit = 0; unit < units; unit++) {
    for (let input = 0; input < inputs; input++) weights[input * units + unit] = given[unit * inputs + input]
    await job.pacer.checkpoint()
  }
  return {
    name,
    inputs,
    units,
    weights,
    biases: bias ? floatsOf(biasName, bias, job) : new Float32Array(units),
  }
}

const joinsUp = (layers: readonly Layer[]) =>
  layers.every(({ inputs }, index) => index === 0 || inputs === layers[index - 1].units)

/** For names such as "input", "hidden" and "output". Nothing, unless there is one way alone. */
function orderByShape(layers: readonly NamedLayer[]): NamedLayer[] | undefined {
  const order = layers.filter(
    (layer) => !layers.some((other) => other !== layer && other.units === layer.inputs),
  )
  if (order.length !== 1) return undefined
  while (order.length < layers.length) {
    const fitting = layers.filter(
      (layer) => !order.includes(layer) && layer.inputs === order[order.length - 1].units,
    )
    // A layer that keeps the width has to come before one that changes it.
    const square = fitting.filter(({ inputs, units }) => inputs === units)
    const next = square.length > 0 ? square : fitting
    if (new Set(next.map(({ name }) => name.replace(/\d+/g, ''))).size !== 1) return undefined
    order.push(next[0])
  }
  return order
}

export async function denseLayersIn(tensors: ReadonlyMap<string, Tensor>, job: ReadJob): Promise<Layer[]> {
  const names = new Set<string>()
  for (const name of tensors.keys()) {
    const match = LAYER_PART.exec(name)
    if (!match) throw refusal(job, `${quote(name)} is not a layer's weight or bias`)
    names.add(match[1])
  }
  if (names.size === 0 || names.size > MOST_LAYERS)
    throw refusal(job, `it has ${names.size} layers, not 1 to ${MOST_LAYERS}`)
  const layers: NamedLayer[] = []
  for (const name of [...names].toSorted(byName)) layers.push(await layerAt(name, tensors, job))
  const ordered = joinsUp(layers) ? layers : orderByShape(layers)
  if (ordered)
    return ordered.map(({ inputs, units, weights, biases }) => ({ inputs, units, weights, biases }))
  const shapes = layers.map(({ name, inputs, units }) => `${quote(name)} (${inputs} to ${units})`)
  throw refusal(job, `${listWords(shapes)} do not join up in one clear order`)
}
