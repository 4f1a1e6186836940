import { createElement, Suspense } from 'react'
import type { ComponentType } from 'react'
import { ownValue } from '../../core/json.ts'
import { ParamControl } from '../controls/param-control.tsx'
import type { EditorProps } from './editor-props.ts'

/** Controls for structured parameters, by the `editor` in their schema. */
const editors: Record<string, ComponentType<EditorProps>> = {}

/** A parameter's own editor, or else the control that its kind calls for. */
export function SettingControl(props: EditorProps) {
  const editor = ownValue(editors, ('editor' in props.spec && props.spec.editor) || '') ?? ParamControl
  return <Suspense>{createElement(editor, props)}</Suspense>
}
