import { Component } from 'react'
import type { ReactNode } from 'react'
import { messageOf } from '../notices.tsx'

interface ContainedProps {
  /** Starts the message: "The picture". */
  readonly subject: string
  /** When this changes, the children get another try. */
  readonly shows: unknown
  readonly children: ReactNode
}

interface ContainedState {
  readonly shows?: unknown
  readonly failure?: string
}

/** Puts a message in place of children that throw, where React would otherwise empty the whole page. */
export class Contained extends Component<ContainedProps, ContainedState> {
  override state: ContainedState = { shows: this.props.shows }

  static getDerivedStateFromProps({ shows }: ContainedProps, state: ContainedState): ContainedState {
    return shows === state.shows ? state : { shows, failure: undefined }
  }

  static getDerivedStateFromError(thrown: unknown): ContainedState {
    return { failure: messageOf(thrown) }
  }

  override render(): ReactNode {
    const { failure } = this.state
    if (failure === undefined) return this.props.children
    return (
      <p className="message message-error" role="alert">
        {this.props.subject} could not be drawn: {failure}
      </p>
    )
  }
}
