/** Where the console shows what an answer's footnote rests on. Links to it stay in chats, so it never changes. */
export const sourcePath = (answerId: string, n: number): string => `/sources/${answerId}/${n}`;
