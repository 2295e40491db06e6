/** A file's name, without its folders. */
export function fileName(path: string): string {
  return path.replace(/^.*[/\\](?=.)/, '');
}

/** An edition's origin lists its files. A folder's name can have a comma too, so only one after a file's ending parts two. */
export function fileNames(origin: string): string {
  return origin
    .split(/(?<=\.\w{2,7}(?:@[0-9a-f]{12})?), /)
    .map(fileName)
    .join(', ');
}
