/** A file's name, without its folders. */
export function fileName(path: string): string {
  return path.replace(/^.*[/\\](?=.)/, '');
}

/**
 * Shortens `edition.origin`, which lists paths with commas between them, for display. A folder's name can hold a comma
 * too, so only a comma that follows a file's extension counts as a separator.
 */
export function fileNames(origin: string): string {
  return origin
    .split(/(?<=\.\w{2,7}(?:@[0-9a-f]{12})?), /)
    .map(fileName)
    .join(', ');
}
