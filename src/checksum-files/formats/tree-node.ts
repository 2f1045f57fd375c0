// JSON and XML, in the one shape that both are read from.
import type { Field } from '../findings.js';
import type { ByteString } from '../text/byte-string.js';

/** An object, an array or an element. */
export interface TreeNode {
  /** Its key or its tag. Empty in an array, and at the top. */
  readonly label: ByteString;
  readonly line: number;
  /** Whether the label is a key, which may be a file's name, and not an element's tag. */
  readonly isKeyed?: boolean;
  readonly fields: Field[];
  readonly children: TreeNode[];
}

/** The walk over a tree is recursive, and no list is nested this deeply. */
export const MAX_DEPTH = 500;
