// Test, then train: the error on each row before it is learned from, and where that error rose.
import { ADWIN } from './adwin.ts'
import { DDM } from './ddm.ts'

const MOST_POINTS = 200
const LEAST_WINDOW = 30
const POINTS_PER_WINDOW = 6

/** The first pass over the rows, in which each is new to the model. An error is a mistake, or a distance from the target. */
export interface StreamRecord {
  /** Of the whole stream, seen or not. */
  readonly rowCount: number
  /** How many rows `recent` is a mean of. */
  readonly window: number
  /** How many rows had been seen at each point of the curves. */
  readonly rows: readonly number[]
  readonly recent: readonly number[]
  readonly overall: readonly number[]
  /** The rows, from 0, at which each detector found that the error had risen. */
  readonly ddm: readonly number[]
  readonly adwin: readonly number[]
}

interface MonitorSettings {
  readonly shuffle: boolean
  readonly ddmThreshold: number
  readonly adwinDelta: number
}

export class Monitor {
  /** The curves gain a point after every this many rows. */
  readonly stride: number
  readonly #rowCount: number
  readonly #settings: MonitorSettings
  readonly #fullError: number
  readonly #points = [{ seen: 0, total: 0 }]
  readonly #marks = { ddm: [] as number[], adwin: [] as number[] }
  readonly #ddm: DDM
  #adwin: ADWIN
  #seen = 0
  #total = 0

  /** The detectors want errors from 0 to 1, so they are given shares of `fullError`. Over half of it is a mistake. */
  constructor(rowCount: number, fullError: number, settings: MonitorSettings) {
    this.stride = Math.ceil(rowCount / MOST_POINTS)
    this.#rowCount = rowCount
    this.#settings = settings
    this.#fullError = fullError
    this.#ddm = new DDM({ driftThreshold: settings.ddmThreshold })
    this.#adwin = new ADWIN({ delta: settings.adwinDelta })
  }

  add(error: number): void {
    // In a random order nothing drifts, so every alarm would be false.
    if (!this.#settings.shuffle) this.#watch(Math.min(error / this.#fullError, 1))
    this.#total += error
    if (++this.#seen % this.stride === 0 || this.#seen === this.#rowCount)
      this.#points.push({ seen: this.#seen, total: this.#total })
  }

  #watch(share: number): void {
    if (this.#ddm.update(share > 0.5)) this.#marks.ddm.push(this.#seen)
    const before = this.#adwin.mean
    // A fall is only the model learning.
    if (!this.#adwin.update(share) || this.#adwin.mean <= before) return
    this.#marks.adwin.push(this.#seen)
    // What is left of the window still straddles the change, and would mark it again.
    this.#adwin = new ADWIN({ delta: this.#settings.adwinDelta })
  }

  record(): StreamRecord {
    const span = Math.max(POINTS_PER_WINDOW, Math.ceil(LEAST_WINDOW / this.stride))
    const points = this.#points.slice(1)
    return {
      rowCount: this.#rowCount,
      window: Math.min(span * this.stride, this.#rowCount),
      rows: points.map(({ seen }) => seen),
      recent: points.map(({ seen, total }, index) => {
        const earlier = this.#points[Math.max(index + 1 - span, 0)]
        return (total - earlier.total) / (seen - earlier.seen)
      }),
      overall: points.map(({ seen, total }) => total / seen),
      ddm: [...this.#marks.ddm],
      adwin: [...this.#marks.adwin],
    }
  }
}
