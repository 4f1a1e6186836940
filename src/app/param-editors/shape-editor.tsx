import type { Json } from '../../core/json.ts'
import type { ChoiceParam } from '../../core/params.ts'
import type { ShapeOption } from '../../notebook/steps/made-up.ts'
import { ParamControl } from '../controls/param-control.tsx'
import { useNotebook } from '../editor/context.ts'
import { setValues } from '../editor/edits.ts'
import { predicts, setTask } from '../editor/new-cell.ts'
import { downstreamOf, stepOf } from '../editor/wiring.ts'
import type { EditorProps } from './editor-props.ts'

/** Going from classes to a curve, or back, also turns the models that follow into regressors or classifiers. */
export default function ShapeEditor({ cell, spec, value }: EditorProps) {
  const edit = useNotebook((state) => state.edit)
  const options = (spec as ChoiceParam).options as readonly ShapeOption[]
  const choose = (shape: Json) =>
    edit(({ notebook, catalogue }) => {
      const { holdsClasses } = options.find((option) => option.value === shape)!
      const { params } = stepOf(catalogue, cell.op)!
      const name = Object.keys(params).find((key) => params[key].label === spec.label)!
      const following = downstreamOf(notebook, cell.id)
      return notebook.cells
        .filter(
          ({ id, op, target = 'y' }) =>
            following.has(id) && target === 'y' && predicts(stepOf(catalogue, op)),
        )
        .reduce(
          (changed, { id }) => setTask({ notebook: changed, catalogue }, id, holdsClasses),
          setValues({ notebook }, cell.id, 'params', { [name]: shape }),
        )
    })
  return <ParamControl spec={spec} value={value} onChange={choose} />
}
