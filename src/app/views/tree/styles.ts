import { addStyles } from '../../lazy-styles.ts'
import css from '../../styles/tree.css?inline'

addStyles(css)
