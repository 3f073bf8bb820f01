import { IsEnum, IsInt, IsOptional, IsString, IsUUID, Matches, ValidateIf, ValidateNested } from 'class-validator';
import { Type } from 'class-transformer';

export enum Kind { A = 'a' }
class Owner { @IsUUID() id: string; }
class Paged { @IsOptional() @IsInt() page?: number; }
export class Search extends Paged {
  @Matches(/^[a-z]{1,9}$/) name: string;
  @IsString() text: string;
  @IsEnum(Kind) kind: Kind;
  @ValidateIf((o) => o.strict) @IsUUID() maybe: string;
  @ValidateNested() @Type(() => Owner) owner: Owner;
  @ValidateNested({ each: true }) @Type(() => Owner) owners: Owner[];
  @IsOptional() friend: Owner;
}
