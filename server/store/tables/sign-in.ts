export interface SignInTables {
  passwords: { user_name: string; hash: string; set_at: string };
}
