import { SetMetadata } from "@nestjs/common";

export class AdminGuard {}
export class SessionGuard {}
export const Roles = (...roles: string[]) => SetMetadata("roles", roles);
