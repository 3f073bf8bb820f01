package bookshop;

record Search(String author, String order, int page) {}
