import { createElement, lazy, Suspense } from 'react'
import type { ComponentType } from 'react'
import { ownValue } from '../../core/json.ts'
import { ParamControl } from '../controls/param-control.tsx'
import type { EditorProps } from './editor-props.ts'

/** Controls for structured parameters, by the `editor` in their schema. */
const editors: Record<string, ComponentType<EditorProps>> = {
  address: lazy(() => import('./address-editor.tsx')),
  import: lazy(() => import('./import-editor.tsx')),
  points: lazy(() => import('./points-editor.tsx')),
  searchSpace: lazy(() => import('./search-space-editor.tsx')),
  shape: lazy(() => import('./shape-editor.tsx')),
  aggregates: lazy(() => import('./aggregates-editor.tsx')),
  centres: lazy(() => import('./centres-editor.tsx')),
  columnChanges: lazy(() => import('./column-changes-editor.tsx')),
  conditions: lazy(() => import('./conditions-editor.tsx')),
  dateParts: lazy(async () => ({ default: (await import('./plain-list-editors.tsx')).DatePartsEditor })),
  formula: lazy(() => import('./formula-editor.tsx')),
  joinKeys: lazy(() => import('./join-keys-editor.tsx')),
  modelParam: lazy(async () => ({ default: (await import('./comparing-editors.tsx')).ModelParamEditor })),
  models: lazy(async () => ({ default: (await import('./comparing-editors.tsx')).ModelsEditor })),
  numbers: lazy(async () => ({ default: (await import('./plain-list-editors.tsx')).NumbersEditor })),
  automaticNumbers: lazy(async () => ({
    default: (await import('./plain-list-editors.tsx')).AutomaticNumbersEditor,
  })),
  optimisers: lazy(() => import('./optimisers-editor.tsx')),
  sortKeys: lazy(() => import('./sort-keys-editor.tsx')),
  words: lazy(async () => ({ default: (await import('./plain-list-editors.tsx')).WordsEditor })),
}

/** A parameter's own editor, or else the control that its kind calls for. */
export function SettingControl(props: EditorProps) {
  const editor = ownValue(editors, ('editor' in props.spec && props.spec.editor) || '') ?? ParamControl
  return <Suspense>{createElement(editor, props)}</Suspense>
}
