import type { Cell } from '../../notebook/document.ts'
import type { ControlProps } from '../controls/param-control.tsx'

export interface EditorProps extends ControlProps {
  readonly cell: Cell
}
