const FRAME_MS = 16
// Small models finish within a frame or two, and a replay needs their early steps all the same.
const FREE_SNAPSHOTS = 200
const FREE_MS = 20
const SHARE_OF_RUN = 0.025
// One capture that the system interrupts must not cost a small model its replay, so the first few go by the quickest.
const SURE_SNAPSHOTS = 24
const CHEAP_MS = 2

/** Decides which steps to capture for someone watching: the first ones while cheap, then at most one a frame. */
export class SnapshotBudget {
  readonly #start = performance.now()
  #taken = 0
  #spentMs = 0
  #lastTaken = -Infinity
  #quickestMs = Infinity

  get allows(): boolean {
    if (this.#taken < 2 || (this.#taken < SURE_SNAPSHOTS && this.#quickestMs < CHEAP_MS)) return true
    const now = performance.now()
    if (this.#spentMs > FREE_MS + SHARE_OF_RUN * (now - this.#start)) return false
    return this.#taken < FREE_SNAPSHOTS || now - this.#lastTaken >= FRAME_MS
  }

  async spend<Result>(capture: () => Promise<Result>): Promise<Result> {
    const before = performance.now()
    const result = await capture()
    this.#lastTaken = performance.now()
    this.#spentMs += this.#lastTaken - before
    this.#quickestMs = Math.min(this.#quickestMs, this.#lastTaken - before)
    this.#taken++
    return result
  }
}
