/** A ref is made of names, which need no escaping. */
export const listPath = ({ ref }: { ref: string }): string => `/lists/${ref}`;
