import { Legend } from '../../../charts/legend.tsx'
import { Sized } from '../../../charts/sized.tsx'
import { WordLists } from '../../../charts/word-bars.tsx'
import { WordCloud } from '../../../charts/word-cloud.tsx'
import type { WordCountsPicture } from '../../../notebook/pictures/words/counts.ts'
import { ViewChoices } from '../parts.tsx'
import type { ViewProps } from '../view-props.ts'
import { Caption } from './parts.tsx'

export default function CountsView(props: ViewProps<WordCountsPicture>) {
  const { words, list, legend, finding, description, caption } = props.picture
  return (
    <>
      <div className="view-bar">
        <ViewChoices {...props} />
        <Legend colouring={legend} />
      </div>
      <div className="panes counts-panes">
        <Sized>{(size) => <WordCloud size={size} words={words} description={finding} />}</Sized>
        <WordLists label="Word counts" lists={[list]} />
      </div>
      <Caption lead={`${description}.`}>{caption}</Caption>
    </>
  )
}
