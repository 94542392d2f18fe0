// The only module that imports the CEL library, so that the bundles can keep it in a file of its own.
export {
  celEnv,
  celFunc,
  celMethod,
  CelScalar,
  isCelError,
  isCelList,
  isCelMap,
  listType,
  parse,
  plan,
} from '@bufbuild/cel';
export type { CelFunc, CelInput, CelValue } from '@bufbuild/cel';
export { strings } from '@bufbuild/cel/ext';
