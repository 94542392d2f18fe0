/** Lets a run fetch what a CI checkout lacks, and work in a checkout that another user owns. */
export interface GitAccess {
    /** Sent to `serverUrl` alone, in place of any header that the checkout left. */
    readonly token?: string;
    /** Such as `https://github.com`. */
    readonly serverUrl?: string;
    /** The checkout was shallow when the run began. It then lacks the tags, however far it is deepened. */
    readonly wasShallow?: boolean;
}
