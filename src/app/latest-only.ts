/** Runs one task at a time. When it ends, only the newest of those that have waited goes next. */
export function latestOnly(): (task: () => Promise<void>) => void {
  let isBusy = false
  let next: (() => Promise<void>) | undefined
  async function drain() {
    isBusy = true
    for (let task = next; task; task = next) {
      next = undefined
      await task()
    }
    isBusy = false
  }
  return (task) => {
    next = task
    if (!isBusy) void drain()
  }
}
