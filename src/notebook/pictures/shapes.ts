// The parts that pictures are made of. They are plain data, in the columns' own units, ready to send to the page.

export interface Axis {
  readonly label: string
  readonly domain: readonly [low: number, high: number]
  readonly isDate?: boolean
  /** The positions mean nothing in themselves, so there are no ticks. */
  readonly isBare?: boolean
  /** The names of the places 0, 1, … */
  readonly categories?: readonly string[]
  /** The strip below this holds the rows whose value is missing. */
  readonly missingBelow?: number
}

export interface ClassColouring {
  readonly kind: 'classes'
  readonly name: string
  /** A label's position picks its colour. */
  readonly labels: readonly string[]
  /** For each row, an index into `labels`, or −1. */
  readonly codes: Int32Array
}

export interface AmountColouring {
  readonly kind: 'amounts'
  readonly name: string
  readonly domain: readonly [low: number, high: number]
  readonly values: Float64Array
  readonly isDate?: boolean
}

export type Colouring = ClassColouring | AmountColouring

/** A point for each row. */
export interface Cloud {
  readonly x: Float64Array
  readonly y: Float64Array
  readonly xAxis: Axis
  readonly yAxis: Axis
  /** With these the cloud has depth, and can be turned. */
  readonly z?: Float64Array
  readonly zAxis?: Axis
  /** Of a turned cloud, the rows that have their places, from the hindmost to the foremost. Default: all. */
  readonly order?: Int32Array
  readonly colouring?: Colouring
  /** Whether up is the target, so that predictions make a curve. */
  readonly showsTarget?: boolean
  /** Where the tried row falls. */
  readonly mark?: readonly [x: number, y: number]
}

/** What a model predicts along one axis. The line breaks at a NaN. */
export interface FittedCurve {
  readonly x: ArrayLike<number>
  readonly y: ArrayLike<number>
  readonly band?: { readonly low: ArrayLike<number>; readonly high: ArrayLike<number> }
}

export interface Series {
  readonly label: string
  readonly x: readonly number[]
  readonly y: readonly number[]
}

export interface Curves {
  readonly xLabel: string
  readonly yLabel: string
  readonly series: readonly Series[]
  /** The series of the latest frame, which fix the axes during a replay. */
  readonly extent: readonly Series[]
}

/** A view setting that the picture offers. The choice is kept in the cell's `view`, under `key`. */
export interface ViewChoice {
  readonly key: string
  readonly label: string
  readonly value: string
  readonly options: readonly string[]
}

export interface PictureBase {
  /** The text alternative. */
  readonly finding: string
  readonly choices?: readonly ViewChoice[]
}
