/** The rest of a file is not like its start. The import is undone, and starts again without guesses. */
export class WrongGuess extends Error {}
