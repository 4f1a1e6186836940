import { plural } from '../../core/words.ts'
import { openSample, useApp } from '../app-store.ts'
import { attempt } from '../notices.tsx'

export function SampleShelf() {
  const samples = useApp((state) => state.catalogue?.samples)
  return (
    <ul className="sample-shelf">
      {samples?.map(({ name, title, about, suits, rows }) => (
        <li key={name} className="card">
          <button onClick={() => void attempt(() => openSample(name, title))}>{title}</button>
          <span>{about}</span>
          <small>
            <b>{suits}</b> {plural(rows, 'row')}
          </small>
        </li>
      ))}
    </ul>
  )
}
