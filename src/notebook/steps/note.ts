import { param } from '../../core/params.ts'
import { defineStep } from '../step.ts'

export const noteStep = defineStep(
  {
    op: 'Note',
    title: 'Note',
    summary: 'Your own words, in Markdown.',
    group: 'Write',
    inputs: [],
    outputs: [],
    params: {
      markdown: param.text({
        label: 'Text',
        help: 'Markdown; any HTML is shown as text.',
        default: '',
        multiline: true,
      }),
    },
  },
  ({ params }) => {
    const [firstLine] = params.markdown.trimStart().slice(0, 200).split('\n')
    return { outputs: {}, summary: {}, headline: firstLine.replace(/^#+ /, ''), warnings: [] }
  },
)
