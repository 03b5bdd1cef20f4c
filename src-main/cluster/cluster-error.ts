import { InputError } from '../../src-core/base/errors';

/** A fault of the cluster or its options, for which the project is not to blame. */
export class ClusterError extends InputError {}
