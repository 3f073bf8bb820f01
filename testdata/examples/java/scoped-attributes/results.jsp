<h4><%= pageContext.getAttribute("term", PageContext.REQUEST_SCOPE) %></h4> <%-- want xss --%>
<h4><%= pageContext.getAttribute("title", PageContext.REQUEST_SCOPE) %></h4>
<h4><%= pageContext.findAttribute("own") %></h4>
