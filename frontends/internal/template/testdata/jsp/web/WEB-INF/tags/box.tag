<%@ attribute name="title" required="true" %>
<%@ attribute name="footer" %>
<h2>${title}</h2> <%-- want xss --%>
<h2><%= title %></h2> <%-- want xss --%>
<jsp:doBody/>
<p>${footer}</p>
