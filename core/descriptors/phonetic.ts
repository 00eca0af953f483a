export function soundsAlike(value: string, sought: string): boolean {
  return value === sought;
}
