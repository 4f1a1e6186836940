import type { ComponentProps } from 'react'
import type { Option } from '../../core/params.ts'

interface SelectProps extends Omit<ComponentProps<'select'>, 'value' | 'onChange'> {
  readonly value: string
  readonly options: readonly (Option<string> | string)[]
  readonly onChange: (value: string) => void
}

/** A value that is not among the options is shown as it is, so that the control never lies. */
export function Select({ value, options, onChange, ...attributes }: SelectProps) {
  const all = options.map((option) =>
    typeof option === 'string' ? { value: option, label: option } : option,
  )
  return (
    <select {...attributes} value={value} onChange={({ target }) => onChange(target.value)}>
      {!all.some((option) => option.value === value) && <option value={value}>{value || 'Choose…'}</option>}
      {all.map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ))}
    </select>
  )
}
