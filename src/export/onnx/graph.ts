// Builds an ONNX graph. Unless a comment says otherwise, a value is a float64 matrix with a row for each row of data.
import { freeName } from '../../table/table.ts'
import { ML_DOMAIN, typeCodes } from './protobuf.ts'
import type { Attribute, ElementType, GraphParts, Operation, Tensor, Terminal } from './protobuf.ts'

/** The name of a tensor in the graph. */
export type Value = string
/** A number stands for a float64 constant. */
type Operand = Value | Tensor | number

const ML_OPERATORS = new Set(['LabelEncoder', 'TreeEnsemble'])

export function doubles(items: ArrayLike<number>, shape: readonly number[] = [items.length]): Tensor {
  return { type: 'double', items, shape }
}

export function integers(items: ArrayLike<number>, shape: readonly number[] = [items.length]): Tensor {
  return { type: 'int64', items, shape }
}

export function matrix(
  rows: number,
  columns: number,
  itemAt: (row: number, column: number) => number,
): Tensor {
  const items = new Float64Array(rows * columns)
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < columns; column++) items[row * columns + column] = itemAt(row, column)
  return doubles(items, [rows, columns])
}

export class Graph implements GraphParts {
  readonly operations: Operation[] = []
  readonly constants = new Map<string, Tensor>()
  readonly inputs: Terminal[] = []
  readonly outputs: Terminal[] = []
  readonly #taken: Set<string>

  /** Inputs are named after columns, so every other name gives way to them. */
  constructor(columns: readonly string[]) {
    this.#taken = new Set(columns)
  }

  input(terminal: Terminal): Value {
    this.inputs.push(terminal)
    return terminal.name
  }

  output(value: Value, terminal: Terminal): void {
    const name = this.#claim(terminal.name)
    this.operations.push({ type: 'Identity', inputs: [value], output: name, attributes: {} })
    this.outputs.push({ ...terminal, name })
  }

  apply(
    type: string,
    operands: readonly Operand[],
    attributes: Readonly<Record<string, Attribute>> = {},
  ): Value {
    const inputs = operands.map((operand) => this.#valueOf(operand))
    const output = this.#claim(`${type}_${this.operations.length}`)
    this.operations.push({
      type,
      inputs,
      output,
      attributes,
      ...(ML_OPERATORS.has(type) && { domain: ML_DOMAIN }),
    })
    return output
  }

  add = (a: Operand, b: Operand) => this.apply('Add', [a, b])
  subtract = (a: Operand, b: Operand) => this.apply('Sub', [a, b])
  multiply = (a: Operand, b: Operand) => this.apply('Mul', [a, b])
  divide = (a: Operand, b: Operand) => this.apply('Div', [a, b])
  cast = (value: Value, type: ElementType) => this.apply('Cast', [value], { to: typeCodes[type] })
  /** The items of `from` at some places along an axis. */
  gather = (from: Operand, places: Operand, axis = 0) => this.apply('Gather', [from, places], { axis })
  /** The first dimension is the rows', and stays. */
  reshape = (value: Value, ...sizes: number[]) => this.apply('Reshape', [value, integers([0, ...sizes])])
  /** Keeps the axis, with a size of 1. */
  sum = (value: Value, axis = 1) => this.apply('ReduceSum', [value, integers([axis])])
  zerosLike = (value: Value) => this.apply('Expand', [0, this.apply('Shape', [value])])

  join(values: readonly Value[], axis = 1): Value {
    return values.length === 1 ? values[0] : this.apply('Concat', values, { axis })
  }

  /** A column for each vector: its product with each row. */
  project(rows: Value, vectors: readonly ArrayLike<number>[]): Value {
    return this.apply('MatMul', [
      rows,
      matrix(vectors[0].length, vectors.length, (at, index) => vectors[index][at]),
    ])
  }

  #valueOf(operand: Operand): Value {
    if (typeof operand === 'string') return operand
    const name = this.#claim(`constant_${this.constants.size}`)
    this.constants.set(name, typeof operand === 'number' ? doubles([operand], []) : operand)
    return name
  }

  #claim(wanted: string): string {
    const name = freeName(wanted, (other) => this.#taken.has(other))
    this.#taken.add(name)
    return name
  }
}
