import { Body, Controller, DefaultValuePipe, Get, Injectable, Param, ParseEnumPipe, ParseIntPipe, Post, Query, UsePipes, ValidationPipe } from '@nestjs/common';
import { execSync } from 'child_process';
import { Kind, Search } from './dto';

@Injectable()
export class Finder {
  find(search: Search) {
    execSync('find ' + search.name);
    execSync('find ' + search.text); // want command-injection
  }
}

@Controller('rooms')
export class Rooms {
  constructor(private readonly finder: Finder) {}

  @Get('a')
  pipes(@Query('page', new DefaultValuePipe(1), ParseIntPipe) page: number, @Query('kind', new ParseEnumPipe(Kind)) kind: Kind, @Query('q', new DefaultValuePipe('')) q: string) {
    execSync(`list ${page} ${kind}`);
    execSync(`list ${q}`); // want command-injection
  }

  @Post('b')
  @UsePipes(new ValidationPipe({ whitelist: true }))
  search(@Body() search: Search, @Query('n') n: number) {
    execSync(`list ${search.page} ${search.kind} ${search.owner.id} ${search.owners[0].id}`);
    execSync('list ' + search.maybe); // want command-injection
    execSync('list ' + search.friend.id); // want command-injection
    execSync('list ' + n); // want command-injection
    this.finder.find(search);
  }

  @Post('c')
  own(@Body(ValidationPipe) { name }: Search, @Query() other: Search) {
    execSync('list ' + name);
    execSync('list ' + other.name); // want command-injection
  }

  @Get('d/:id(\\d+)')
  route(@Param('id') id: string) {
    execSync('list ' + id);
  }
}
