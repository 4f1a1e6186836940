// Messages that belong to no cell.
import { create } from 'zustand'

export interface Notice {
  readonly text: string
  readonly isFailure?: boolean
  readonly action?: { readonly label: string; readonly run: () => Promise<void> }
  /** Called when the reader dismisses it without taking the action. */
  readonly onDismiss?: () => Promise<void>
}

/** By topic: a new notice replaces the last on its topic. */
const useNotices = create<ReadonlyMap<string, Notice>>(() => new Map())

export function notify(topic: string, notice: Notice | undefined): void {
  const notices = new Map(useNotices.getState())
  if (notice) notices.set(topic, notice)
  else if (!notices.delete(topic)) return
  useNotices.setState(notices, true)
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown)
}

/** Runs an action, and shows its failure. */
export async function attempt(action: () => Promise<void>): Promise<void> {
  try {
    await action()
  } catch (error) {
    notify('failure', { text: messageOf(error), isFailure: true })
  }
}

export function Notices() {
  const notices = useNotices()
  function close(topic: string, then?: () => Promise<void>) {
    notify(topic, undefined)
    if (then) void attempt(then)
  }
  return (
    <div className="notices" aria-live="polite" data-react-aria-top-layer>
      {[...notices].map(([topic, { text, isFailure, action, onDismiss }]) => (
        <div
          key={topic}
          className={`notice ${isFailure ? 'problem' : ''}`}
          role={isFailure ? 'alert' : undefined}
        >
          <p>{text}</p>
          {action && (
            <button className="primary" onClick={() => close(topic, action.run)}>
              {action.label}
            </button>
          )}
          <button onClick={() => close(topic, onDismiss)}>Dismiss</button>
        </div>
      ))}
    </div>
  )
}
