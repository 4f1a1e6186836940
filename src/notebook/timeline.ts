import type { Model } from '../ml/model.ts'
import { weigh } from './weigh.ts'

const MOST_FRAMES = 512
const MOST_BYTES = 64 * 2 ** 20

export interface Frame {
  readonly label: string
  readonly model: Model
}

/** Leaves out what frames share, such as the training rows. */
function ownBytes(frame: Frame, other: Frame): number {
  const seen = new Set<unknown>()
  return [other, frame].map(({ model: { data } }) => weigh([data.state, data.output], seen))[1]
}

/** The frames of a replay. When it grows too big it drops every other one, so that it stays evenly spaced. */
export class Timeline {
  #frames: Frame[] = []
  #offered = 0
  #stride = 1
  /** The newest frame is always held, but if it is off the stride, only until the next one comes. */
  #lastIsPassing = false

  get frames(): readonly Frame[] {
    return this.#frames
  }

  /** How many frames have ever been added. It changes whenever `frames` does. */
  get version(): number {
    return this.#offered
  }

  add(frame: Frame): void {
    if (this.#lastIsPassing) this.#frames.pop()
    const count = this.#frames.length
    if (count >= MOST_FRAMES || (count >= 2 && count * ownBytes(frame, this.#frames[0]) > MOST_BYTES)) {
      this.#frames = this.#frames.filter((_, index) => index % 2 === 0)
      this.#stride *= 2
    }
    this.#lastIsPassing = this.#offered++ % this.#stride !== 0
    this.#frames.push(frame)
  }

  /** The finished model takes the last frame's place if that shows the same thing, and otherwise follows it. */
  finish(model: Model): void {
    // Only the start that won is worth replaying.
    this.#frames = this.#frames.filter((frame) => frame.model.data.attempt === model.data.attempt)
    const last = this.#frames.at(-1)
    const isSame = last?.model.description === model.description
    this.#lastIsPassing = isSame
    this.add({ label: last && isSame ? last.label : 'result', model })
  }
}
